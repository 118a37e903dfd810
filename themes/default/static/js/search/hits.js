// From positions to hits, with their place and context.
"use strict";

const HIT_CONTEXT = 20;

/**
 * The matches that begin in one chunk: for each stream, a range of `matches`.
 * @typedef {{segment: SegmentIndex, chunk: number, book: IndexedBook, volume: string,
 *   matches: Matches, ranges: Span[], count: number, distance: number, fuzzyQuery: FuzzyQuery | null}} HitGroup
 * A hit before its context is read.
 * @typedef {{group: HitGroup, chunk: TextChunk, stream: number, start: number, length: number,
 *   place: number}} Located
 * The same fields as `guji search --format json` gives.
 * @typedef {{book: string, volume: string, leaf: string, left: string, match: string,
 *   right: string, note: boolean, title: string, section: string, offset: number, link: string,
 *   distance: number, edits: Edit[]}} Hit
 */

/**
 * @param {Candidates} candidates
 * @param {Matches} matches
 * @param {FuzzyQuery | null} fuzzyQuery
 * @returns {Generator<HitGroup>}
 */
function* groupByChunk({ segment, distance }, matches, fuzzyQuery) {
  const holding = new Set();
  for (const starts of segment.starts) {
    const end = matches.before(starts[starts.length - 1]);
    for (let at = matches.before(starts[0]); at < end;) {
      const next = countBelow(starts, matches.starts[at] + 1);
      holding.add(next - 1);
      at = matches.before(starts[next]);
    }
  }
  const books = segment.books.filter((book) => book.volumes.length);
  let [inBook, inVolume] = [0, 0];
  for (const chunk of Int32Array.from(holding).sort()) {
    while (books[inBook].volumes[inVolume][2][1] <= chunk) {
      if (++inVolume === books[inBook].volumes.length) [inBook, inVolume] = [inBook + 1, 0];
    }
    const book = books[inBook];
    /** @type {Span[]} */
    const ranges = segment.starts.map((starts) => [
      matches.before(starts[chunk]),
      matches.before(starts[chunk + 1]),
    ]);
    const count = ranges.reduce((sum, [low, high]) => sum + high - low, 0);
    yield {
      segment,
      chunk,
      book,
      volume: book.volumes[inVolume][0],
      matches,
      ranges,
      count,
      distance,
      fuzzyQuery,
    };
  }
}

/**
 * A chunk's hits in reading order, notes where they stand.
 * @param {HitGroup} group
 * @returns {Promise<Located[]>}
 */
async function locateHits(group) {
  const { segment, matches } = group;
  const chunk = await segment.chunk(group.chunk);
  const located = [];
  for (const [stream, [low, high]] of group.ranges.entries()) {
    for (let at = low; at < high; at++) {
      const start = matches.starts[at];
      const place = chunk.places[stream][start - segment.starts[stream][group.chunk]];
      located.push({ group, chunk, stream, start, length: matches.lengths[at], place });
    }
  }
  return located.sort((one, other) => one.place - other.place);
}

/**
 * The characters before or after a hit in its own stream, up to a break.
 * @param {Located} hit
 * @param {"left" | "right"} side
 * @param {number} size
 */
async function contextOf({ group, stream, start, length }, side, size) {
  if (side === "left") {
    const text = await group.segment.text(stream, start - size, start);
    return text.slice(text.lastIndexOf("\0") + 1);
  }
  return (await group.segment.text(stream, start + length, start + length + size)).split("\0")[0];
}

/**
 * Percent-encodes as Python does, so that both engines give the same links.
 * @param {string} text
 */
function quoted(text) {
  const escape = (/** @type {string} */ sign) =>
    `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text).replace(/[!'()*]/g, escape);
}

/**
 * A link to a leaf, from the site's root.
 * @param {string} book
 * @param {string} volume
 * @param {string} leaf
 * @param {string} [query] with its question mark
 */
function leafLink(book, volume, leaf, query = "") {
  return `books/${quoted(book)}/${quoted(volume)}.html${query}#${quoted(leaf)}`;
}

/**
 * @param {Located} located
 * @returns {Promise<Hit>}
 */
async function readHit(located) {
  const { group, chunk, stream, start, length } = located;
  const { leaf: number, offset } = chunk.locate(located.place);
  const [leaf, trail, headings] = chunk.leaves[number];
  const match = await group.segment.text(stream, start, start + length);
  return {
    book: group.book.id,
    volume: group.volume,
    leaf,
    left: await contextOf(located, "left", HIT_CONTEXT),
    match,
    right: await contextOf(located, "right", HIT_CONTEXT),
    note: stream === 1,
    title: group.book.title,
    section: headings.filter(([begins]) => begins <= offset).pop()?.[2] ?? trail,
    offset,
    link: leafLink(group.book.id, group.volume, leaf, `?mark=${offset},${length}`),
    distance: group.distance,
    edits: group.fuzzyQuery?.editsTo(match) ?? [],
  };
}
