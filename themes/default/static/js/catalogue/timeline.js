// The editions by date, as columns that choose a span of years.
"use strict";

const TIMELINE_COLUMNS = 24;

/** @param {Shelf} shelf */
function timelineNodes(shelf) {
  const years = shelf.anyDate
    .flatMap((book) => shelf.data.books[book][6] ?? [])
    .sort((a, b) => a - b);
  if (!years.length) return [];
  const span = years[years.length - 1] - years[0];
  const step = [10, 25, 50, 100].find((size) => span / size < TIMELINE_COLUMNS) ?? 500;
  const first = Math.floor(years[0] / step);
  const counts = new Array(Math.floor(years[years.length - 1] / step) - first + 1).fill(0);
  for (const year of years) counts[Math.floor(year / step) - first]++;
  const most = Math.max(...counts);
  const columns = counts.map((count, at) => {
    const [from, to] = [(first + at) * step, (first + at + 1) * step - 1];
    const label = h("time", null, String(from));
    if (!count) return h("span", null, label);
    const isChosen = shelf.from === from && shelf.to === to;
    const attributes = {
      href: shelf.link(isChosen ? { from: "", to: "" } : { from: String(from), to: String(to) }),
      class: to >= shelf.from && from <= shelf.to && "within",
      title: `${from}–${to}　${t("book_count", { count })}`,
      "aria-current": isChosen && "true",
    };
    return h("a", attributes, h("b", { style: `--share: ${count / most}` }, String(count)), label);
  });
  const count = shelf.anyDate.length - years.length;
  return [
    h("div", null, ...columns),
    ...(count ? [h("p", null, t("catalogue_undated", { count }))] : []),
  ];
}
