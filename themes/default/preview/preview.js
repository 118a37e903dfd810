// What `guji serve` adds to each page: findings where they belong, and flags.
"use strict";

/**
 * @typedef {{book: string, volume: string, leaf: string}} ReviewPlace
 * @typedef {ReviewPlace & {severity: string, words: string, place: string,
 *   entry: number | null}} ShownFinding
 * @typedef {{stage: string, problem: string, total: number, findings: ShownFinding[],
 *   flags: (ReviewPlace & {remark: string})[]}} ReviewState
 */

// A page that only reports a problem has none of the site's scripts.
if ("gujiSite" in window) {
  const [, book = "", page = ""] =
    /\/books\/([^/]+)\/([^/]*?)(?:\.html)?$/.exec(location.pathname)?.map(decodeURIComponent) ?? [];
  const volume = page === "index" ? "" : page;
  const currentLeaf = () => document.querySelector(".leaves section.current")?.id ?? "";
  /** @type {ReviewState} */
  let state = { stage: "indexing", problem: "", total: 0, findings: [], flags: [] };
  let [received, drawnLeaf] = ["", ""];

  const summary = h("summary");
  const [here, all] = [h("ul", { class: "review-here" }), h("ul")];
  const remark = h("input", {
    type: "text",
    placeholder: t("preview_remark"),
    "aria-label": t("preview_remark"),
  });
  const form = h("form", { hidden: !volume }, remark, h("button", null, t("preview_flag")));
  const download = h("a", { href: "/_preview/flags.xlsx" }, t("preview_export"));
  document.body.append(
    h("aside", { class: "review" }, here, h("details", null, summary, form, download, all)),
  );

  /** @type {(place: ReviewPlace, kind: string, words: string, title?: string) => HTMLElement} */
  const item = (place, kind, words, title) => {
    const file = place.leaf ? `${place.volume}.html` : "index.html";
    const href = `${siteUrl(`books/${place.book}/${file}`)}${place.leaf && `#${encodeURIComponent(place.leaf)}`}`;
    const label = [!book && place.book, place.volume, place.leaf].filter(Boolean).join(" ");
    return h(
      "li",
      { class: kind, title },
      Boolean(place.book && label) && h("a", { href }, label),
      ` ${words}`,
    );
  };

  const markEntries = () => {
    const byEntry = new Map(
      state.findings.map((finding) => [String(finding.entry), finding.words]),
    );
    for (const row of parts("[data-entry]")) {
      const words = byEntry.get(row.dataset.entry ?? "");
      row.classList.toggle("has-finding", Boolean(words));
      if (words) row.title = words;
    }
  };

  const drawLeaf = () => {
    drawnLeaf = currentLeaf();
    const isHere = (/** @type {ReviewPlace} */ each) =>
      each.book === book && each.volume === volume && each.leaf === drawnLeaf && volume;
    const flag = state.flags.find(isHere);
    if (document.activeElement !== remark) remark.value = flag?.remark ?? "";
    const found = state.findings
      .filter(isHere)
      .map((each) => item(each, each.severity, each.words, each.place));
    here.replaceChildren(...found, ...(flag ? [item(flag, "flag", flag.remark)] : []));
  };

  const refresh = async () => {
    const text = await (await fetch(`/_preview/state?book=${encodeURIComponent(book)}`)).text();
    if (text === received) return;
    received = text;
    state = JSON.parse(text);
    summary.textContent =
      state.problem ||
      `${t(`preview_${state.stage}`)} ${t("preview_count", { count: state.total })}`;
    all.replaceChildren(
      ...state.flags.map((flag) => item(flag, "flag", flag.remark)),
      ...state.findings.map((each) => item(each, each.severity, each.words, each.place)),
    );
    const faulty = new Set(
      state.findings.filter((each) => each.volume === volume).map(({ leaf }) => leaf),
    );
    for (const leaf of parts(".leaves section"))
      leaf.classList.toggle("has-finding", faulty.has(leaf.id));
    markEntries();
    drawLeaf();
  };

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const body = JSON.stringify({ book, volume, leaf: currentLeaf(), remark: remark.value.trim() });
    const saved = await fetch("/_preview/flags", { method: "POST", body }).catch(() => null);
    if (saved?.ok) await refresh();
    else summary.textContent = t("preview_not_saved");
  });
  const follow = () => {
    markEntries();
    if (drawnLeaf !== currentLeaf()) drawLeaf();
  };
  new MutationObserver(follow).observe(part("main"), { subtree: true, childList: true });
  const poll = async () => {
    await refresh().catch(() => {});
    follow();
    if (state.stage !== "done") setTimeout(poll, 1000);
  };
  addEventListener("scroll", follow, true);
  poll();
}
