// The volume's leaves in small, right to left, with the halves of a spread side by side.
"use strict";

/** @type {PanelStarter} */
function startThumbnails(element, viewer, panel) {
  const { leaves, hasScans } = viewer.volume;
  element.classList.toggle("names-only", !hasScans);
  const links = leaves.map(({ index, name, scan, lost }) => {
    const picture = scan
      ? h("img", { loading: "lazy", src: siteUrl(scan.thumbnail), alt: "" })
      : hasScans && h("span", null, t(lost.includes("scan") ? "scan_lost" : "no_scan"));
    const attributes = {
      href: `#${encodeURIComponent(name)}`,
      "data-side": /\d[a-z]?([AB])$/.exec(name)?.[1],
      tabindex: -1,
      onclick: (/** @type {MouseEvent} */ event) => {
        if (!isPlainClick(event)) return;
        event.preventDefault();
        viewer.goTo(index);
        panel.fold();
      },
    };
    return h("a", attributes, picture, shortName(name));
  });
  for (const link of links) element.append(link);

  // Only the current leaf is a tab stop: the keys that turn leaves move among the others.
  const follow = () => {
    const current = links[viewer.state.index];
    for (const link of parts("[aria-current]", element)) {
      link.removeAttribute("aria-current");
      link.tabIndex = -1;
    }
    current.setAttribute("aria-current", "page");
    current.tabIndex = 0;
    if (element.contains(document.activeElement)) current.focus({ preventScroll: true });
    current.scrollIntoView({ block: "nearest" });
  };
  viewer.watch(["index"], follow);
  element.addEventListener("shown", follow);
}
