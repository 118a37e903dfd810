// The home page: a way back to the book last read.
"use strict";

addEventListener("pageshow", () => {
  const listed = new Set(Array.from(document.links, (link) => link.href));
  const latest = readingPositions().find(({ book }) =>
    listed.has(siteUrl(`books/${book}/index.html`)),
  );
  if (!latest) return;
  const words = t("continue_reading", { place: `${latest.title} ${latest.label}` });
  part(".recent").replaceChildren(h("a", { href: placeUrl(latest) }, words));
  part(".recent").hidden = false;
});
