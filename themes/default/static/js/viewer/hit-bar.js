// The way to the other hits of the search that led here. The search page finds them.
"use strict";

/**
 * @param {HTMLElement} element
 * @param {Viewer} viewer
 */
function startHitBar(element, viewer) {
  viewer.watch(["search"], ({ search }) => {
    element.hidden = !search;
    if (!search) return;
    const { from, hit, hits } = search;
    const query = new URLSearchParams(from);
    query.delete("open");
    const results = `${siteUrl("search.html")}?${query}`;
    /** @type {(number: number, key: string) => HTMLElement} */
    const step = (number, key) => {
      const exists = number >= 0 && (!hits || number < hits);
      return h("a", { "data-step": key, href: exists && `${results}&open=${number}` }, t(key));
    };
    const count = [hit + 1, hits].filter(Boolean).map((number) => number.toLocaleString("en"));
    element.replaceChildren(
      h("a", { href: results }, t("hit_back")),
      h("b", { lang: "zh-Hant" }, query.get("q")),
      step(hit - 1, "hit_previous"),
      h("span", null, count.join(" / ")),
      step(hit + 1, "hit_next"),
    );
  });
}
