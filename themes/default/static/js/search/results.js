// A whole search: its total and counts at once, and any page of its hits on demand.
"use strict";

const SORT_CONTEXT = 8;

/** @typedef {(done: number, total: number) => void} ReadProgress may throw, to give up */

/**
 * Orders strings by code point. In UTF-16, surrogates sort below the compatibility ideographs.
 * @param {string} one
 * @param {string} other
 */
function byCodePoint(one, other) {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  return (one.codePointAt(at) ?? -1) - (other.codePointAt(at) ?? -1);
}

class SearchResults {
  /**
   * @param {SearchIndex} index
   * @param {SearchRequest} request
   */
  static async of(index, request) {
    const clauses = parseQuery(request.query);
    checkScope(request, index);
    const results = new SearchResults(request);
    const segments = index.segments.filter(({ books }) => books.some((b) => scopeCovers(request, b)));
    const evaluate = (/** @type {SegmentIndex} */ segment) =>
      new Matcher(index, segment, request.exact).evaluate(clauses);
    for await (const matcher of withLookahead(segments, 8, evaluate)) await results.add(matcher);
    return results;
  }

  /** @param {SearchRequest} request */
  constructor(request) {
    this.request = request;
    this.total = 0;
    /** @type {HitGroup[]} */
    this.groups = [];
    /** @type {Map<string, number>} */
    this.formCounts = new Map();
    /** @type {Record<"record" | "contents", {segment: SegmentIndex, matches: Matches}[]>} */
    this.nameMatches = { record: [], contents: [] };
    this.namesTotal = 0;
    /** @type {Map<string, {keys: string[], buckets: number[][]}>} */
    this.sortings = new Map();
  }

  /** @param {Matcher} matcher */
  async add(matcher) {
    await breathe();
    const { request } = this;
    const { segment } = matcher;
    const spans = await textSpans(request, segment);
    const matches = await matcher.matches(spans, request.without);
    const counts = matcher.countForms(matches);
    if (request.without.length) {
      const everything = matcher.countForms(await matcher.matches(spans, []));
      for (const form of request.without) counts.set(form, everything.get(form) ?? 0);
    }
    for (const [form, count] of counts) {
      this.formCounts.set(form, (this.formCounts.get(form) ?? 0) + count);
    }
    this.groups.push(...groupByChunk(segment, matches));
    this.total += matches.size;
    for (const kind of /** @type {const} */ (["record", "contents"])) {
      const found = await matcher.matches(nameSpans(request, segment, kind), request.without);
      this.nameMatches[kind].push({ segment, matches: found });
      this.namesTotal += found.size;
    }
  }

  /** Each written form, the commonest first. */
  forms() {
    return [...this.formCounts]
      .map(([form, count]) => ({ form, count, on: !this.request.without.includes(form) }))
      .sort((one, other) => other.count - one.count || byCodePoint(one.form, other.form));
  }

  bookCounts() {
    /** @type {Map<IndexedBook, number>} */
    const counts = new Map();
    for (const { book, count } of this.groups) counts.set(book, (counts.get(book) ?? 0) + count);
    return counts;
  }

  /**
   * The titles, people and contents entries that match, each once.
   * @returns {AsyncGenerator<NameRow>}
   */
  async *names() {
    let last = null;
    for (const { segment, matches } of [...this.nameMatches.record, ...this.nameMatches.contents]) {
      for (const position of matches.starts.subarray(0, matches.size)) {
        const [{ chunk, start }] = await segment.slices(0, position, position + 1);
        const row = chunk.names[chunk.locate(chunk.places[0][start]).leaf];
        if (row !== last) yield row;
        last = row;
      }
    }
  }

  /**
   * Every hit in the order of the books, a chunk at a time.
   * @param {ReadProgress} progress
   * @returns {AsyncGenerator<Located[]>}
   */
  async *scan(progress) {
    let done = 0;
    for await (const located of withLookahead(this.groups, 6, locateHits)) {
      yield located;
      progress((done += located.length), this.total);
      await breathe();
    }
  }

  /**
   * The hits from one rank to another, each as its number in the order of the books.
   * @param {SearchRequest["sort"]} sort
   * @param {number} from
   * @param {number} to
   * @param {ReadProgress} progress
   */
  async numbers(sort, from, to, progress) {
    const numbers = [];
    let rank = 0;
    if (sort === "left" || sort === "right") {
      const { keys, buckets } = await this.sorting(sort, progress);
      // Only the buckets on the page are sorted, so no step is long.
      for (const bucket of buckets) {
        if (rank < to && rank + bucket.length > from) {
          await breathe();
          bucket.sort((one, other) => byCodePoint(keys[one], keys[other]) || one - other);
          for (const number of bucket.slice(Math.max(0, from - rank), to - rank)) numbers.push(number);
        }
        rank += bucket.length;
      }
      return numbers;
    }
    const firsts = this.firstNumbers();
    const year = (/** @type {number} */ at) => (sort === "date" && this.groups[at].book.year) || 10000;
    for (const at of [...this.groups.keys()].sort((one, other) => year(one) - year(other))) {
      const { count } = this.groups[at];
      const end = Math.min(count, to - rank);
      for (let own = Math.max(0, from - rank); own < end; own++) numbers.push(firsts[at] + own);
      rank += count;
    }
    return numbers;
  }

  firstNumbers() {
    let before = 0;
    return this.groups.map(({ count }) => (before += count) - count);
  }

  /**
   * Reads the characters beside every hit, and puts the hits in buckets by the nearest one.
   * @param {"left" | "right"} side
   * @param {ReadProgress} progress
   */
  async sorting(side, progress) {
    const known = this.sortings.get(side);
    if (known) return known;
    /** @type {string[]} */
    const keys = [];
    /** @type {Map<number, number[]>} */
    const buckets = new Map();
    for await (const located of this.scan(progress)) {
      for (const hit of located) {
        const text = await contextOf(hit, side, SORT_CONTEXT);
        const key = side === "left" ? [...text].reverse().join("") : text;
        const nearest = key.codePointAt(0) ?? -1;
        const bucket = buckets.get(nearest) ?? [];
        buckets.set(nearest, bucket);
        bucket.push(keys.push(key) - 1);
      }
    }
    const ordered = [...buckets].sort((one, other) => one[0] - other[0]);
    const sorting = { keys, buckets: ordered.map(([, bucket]) => bucket) };
    this.sortings.set(side, sorting);
    return sorting;
  }

  /**
   * @param {SearchRequest["sort"]} sort
   * @param {number} from
   * @param {number} to
   * @param {ReadProgress} progress
   */
  async page(sort, from, to, progress) {
    const firsts = this.firstNumbers();
    const locate = remembered(Infinity, locateHits);
    const numbers = await this.numbers(sort, from, to, progress);
    return Promise.all(
      numbers.map(async (number) => {
        const at = countBelow(firsts, number + 1) - 1;
        return (await locate(this.groups[at]))[number - firsts[at]];
      }),
    );
  }
}
