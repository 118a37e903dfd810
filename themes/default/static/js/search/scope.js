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
  if (
    !books.every((id) => index.books.has(id)) ||
    ![...index.books.values()].some((book) => scopeCovers(request, book)) ||
    ((volume || entry) && books.length !== 1)
  ) {
    throw new SearchError("scope");
  }
}

/**
 * In each stream, an entry runs until the next one that is not below it.
 * @param {ChunkTable} table
 * @param {IndexedBook} book
 * @param {OutlineEntry[]} outline
 * @param {number} at
 * @returns {Span[]}
 */
function entrySpans(table, book, outline, at) {
  const [, level, , main, notes] = outline[at];
  let next = at + 1;
  while (next < outline.length && outline[next][1] > level) next++;
  const after = outline[next];
  const base = table.starts[1][0];
  return [
    [main, after ? after[3] : book.text[0][1]],
    [base + notes, after ? base + after[4] : book.text[1][1]],
  ];
}

/**
 * The positions of the volume or entry asked for, in each stream.
 * @param {SearchRequest} request
 * @param {SegmentIndex} segment
 * @param {IndexedBook} book
 * @returns {Promise<Span[]>}
 */
async function partSpans({ volume, entry }, segment, book) {
  const table = await segment.table();
  let spans = book.text;
  if (volume) {
    const chosen = table.volumesOf(book).find(([name]) => name === volume);
    if (!chosen) throw new SearchError("scope");
    spans = table.spansOf(chosen[2]);
  }
  if (!entry) return spans;
  const outline = await segment.outline(book);
  const at = outline.findIndex((row) => row[0] === entry - 1);
  if (at < 0) throw new SearchError("scope");
  return entrySpans(table, book, outline, at).map(([start, end], stream) => [
    Math.max(start, spans[stream][0]),
    Math.min(end, spans[stream][1]),
  ]);
}

/**
 * @param {SearchRequest} request
 * @param {SegmentIndex} segment
 */
async function textSpans(request, segment) {
  const streams = { both: [0, 1], main: [0], notes: [1] }[request.within];
  const isPartOfBook = Boolean(request.volume || request.entry);
  /** @type {Span[]} */
  const spans = [];
  for (const book of segment.books) {
    if (!scopeCovers(request, book) || (isPartOfBook && book.id !== request.books[0])) continue;
    const own = isPartOfBook ? await partSpans(request, segment, book) : book.text;
    spans.push(...streams.map((stream) => own[stream]));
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
