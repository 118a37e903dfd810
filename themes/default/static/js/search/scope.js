// What a search covers, as ranges of a segment's positions.
"use strict";

/**
 * @param {SearchRequest} request
 * @param {IndexedBook} book
 */
function scopeCovers({ books, subject }, book) {
  const wanted = subject.split(/\s+/).filter(Boolean);
  const named = !books.length || books.includes(book.id) || books.includes(book.parent);
  const inClass = (/** @type {string[]} */ path) => wanted.every((name, at) => path[at] === name);
  return named && (!wanted.length || book.classes.some(inClass));
}

/**
 * A scope that names what the site lacks must not pass for one with no hits.
 * @param {SearchRequest} request
 * @param {SearchIndex} index
 */
function checkScope(request, index) {
  const { books, volume, entry } = request;
  const volumes = index.books.get(books[0])?.volumes ?? [];
  if (
    !books.every((id) => index.books.has(id)) ||
    ![...index.books.values()].some((book) => scopeCovers(request, book)) ||
    ((volume || entry) && books.length !== 1) ||
    (volume && !volumes.some(([name]) => name === volume))
  ) {
    throw new SearchError("scope");
  }
}

/**
 * In each stream, an entry runs until the next one that is not below it.
 * @param {SegmentIndex} segment
 * @param {OutlineEntry[]} outline
 * @param {number} at
 * @returns {Span[]}
 */
function entrySpans(segment, outline, at) {
  const [, level, , main, notes] = outline[at];
  let next = at + 1;
  while (next < outline.length && outline[next][1] > level) next++;
  const after = outline[next];
  const base = segment.starts[1][0];
  return [
    [main, after ? after[3] : base],
    [base + notes, after ? base + after[4] : segment.length],
  ];
}

/**
 * @param {SearchRequest} request
 * @param {SegmentIndex} segment
 */
async function textSpans(request, segment) {
  const { volume, entry, within } = request;
  /** @type {Span[]} */
  const spans = [];
  for (const book of segment.books) {
    if (!scopeCovers(request, book) || ((volume || entry) && book.id !== request.books[0]))
      continue;
    let limits = [0, 1].map(() => [0, segment.length]);
    if (entry) {
      const outline = await segment.outline(book);
      const at = outline.findIndex((row) => row[0] === entry - 1);
      if (at < 0) throw new SearchError("scope");
      limits = entrySpans(segment, outline, at);
    }
    for (const stream of within === "both" ? [0, 1] : [within === "main" ? 0 : 1]) {
      const [starts, [low, high]] = [segment.starts[stream], limits[stream]];
      const chosen = volume ? book.volumes.filter(([name]) => name === volume) : book.volumes;
      if (chosen.length) {
        const [first, end] = [chosen[0][2][0], chosen[chosen.length - 1][2][1]];
        spans.push([Math.max(low, starts[first]), Math.min(high, starts[end])]);
      }
    }
  }
  return spans.filter(([start, end]) => start < end).sort((one, other) => one[0] - other[0]);
}

/**
 * @param {SearchRequest} request
 * @param {SegmentIndex} segment
 * @param {"record" | "contents"} kind
 */
function nameSpans(request, segment, kind) {
  if (request.volume || request.entry) return [];
  const books = segment.books.filter((book) => scopeCovers(request, book));
  return books.map((book) => book[kind]).filter(([start, end]) => start < end);
}
