// A whole search: its total and counts at once, and any page of its hits on demand.
"use strict";

const SORT_CONTEXT = 8;
const SEGMENTS_AHEAD = 8;
const CHUNKS_AHEAD = 6;
const NAMES_IN_BATCH = 5;
const UNDATED = 10000;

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
    const { query, exact, fuzzy } = request;
    /** @param {string} typed */
    const formsOf = async (typed) => (exact ? typed : (await characterEntry(typed)).forms);
    const clauses = fuzzy ? [] : parseQuery(query);
    const characters = fuzzy ? [...parsePassage(query, fuzzy)] : [];
    checkScope(request, index);
    const fuzzyQuery = fuzzy ? new FuzzyQuery(await Promise.all(characters.map(formsOf))) : null;
    /** @param {SegmentIndex} segment */
    const evaluate = async (segment) => {
      const matcher = new Matcher(segment, formsOf);
      if (fuzzyQuery) return new FuzzyMatcher(matcher, fuzzyQuery, fuzzy).evaluate();
      return [await matcher.evaluate(clauses)];
    };
    const segments = index.segments.filter(({ books }) =>
      books.some((book) => scopeCovers(request, book)),
    );
    const results = new SearchResults(index, request, fuzzyQuery);
    // The first hits are likely to be there. Its table loads while the line would be idle.
    setTimeout(() => segments[0].table().catch(() => {}));
    for await (const found of withLookahead(segments, SEGMENTS_AHEAD, evaluate)) {
      for (const candidates of found) await results.add(candidates);
    }
    results.groups.sort((one, other) => one.distance - other.distance);
    results.nameMatches.sort(
      (one, other) => one.distance - other.distance || one.rank - other.rank,
    );
    return results;
  }

  /**
   * @param {SearchIndex} index
   * @param {SearchRequest} request
   * @param {FuzzyQuery | null} fuzzyQuery null in an ordinary search
   */
  constructor(index, request, fuzzyQuery) {
    this.index = index;
    this.request = request;
    this.fuzzyQuery = fuzzyQuery;
    this.total = 0;
    /** @type {BookGroup[]} the closest first, and then in the order of the books */
    this.groups = [];
    /** @type {Map<string, number>} */
    this.formCounts = new Map();
    /** @type {number[]} in a fuzzy search, the hits with 0, 1, 2… edits */
    this.distances = fuzzyQuery ? new Array(request.fuzzy + 1).fill(0) : [];
    /** @type {{segment: SegmentIndex, matches: Matches, distance: number, rank: number}[]} */
    this.nameMatches = [];
    this.namesTotal = 0;
    /** @type {Map<string, {keys: string[], buckets: number[][]}>} */
    this.sortings = new Map();
  }

  /** @param {Candidates} candidates */
  async add(candidates) {
    await breathe();
    const { request, fuzzyQuery } = this;
    const { segment, distance } = candidates;
    const spans = await textSpans(request, segment);
    const matches = await candidates.select(spans, request.without, request.machine);
    const counts = candidates.countForms(matches);
    if (request.without.length) {
      const everything = candidates.countForms(await candidates.select(spans, [], request.machine));
      for (const form of request.without) counts.set(form, everything.get(form) ?? 0);
    }
    for (const [form, count] of counts) {
      this.formCounts.set(form, (this.formCounts.get(form) ?? 0) + count);
    }
    for (const book of segment.books) {
      const count = matches.countIn(book.text);
      if (count) this.groups.push({ segment, book, matches, count, distance, fuzzyQuery });
    }
    this.total += matches.size;
    if (fuzzyQuery) this.distances[distance] += matches.size;
    for (const [rank, kind] of /** @type {const} */ (["record", "contents"]).entries()) {
      const named = await candidates.select(
        nameSpans(request, segment, kind),
        request.without,
        true,
      );
      this.nameMatches.push({ segment, matches: named, distance, rank });
      this.namesTotal += named.size;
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
    return new Map([...counts].sort(([one], [other]) => byCodePoint(one.id, other.id)));
  }

  /**
   * The titles, people and contents entries that match, each once.
   * @returns {AsyncGenerator<NameRow>}
   */
  async *names() {
    const seen = new Set();
    for (const batch of this.nameBatches()) {
      for (const { key, row } of await Promise.all(batch.map(nameAt))) {
        if (!seen.has(key)) yield row;
        seen.add(key);
      }
    }
  }

  /** The matches in names, in batches that load together. */
  *nameBatches() {
    const batch = [];
    for (const { segment, matches } of this.nameMatches) {
      for (const position of matches.starts.subarray(0, matches.size)) {
        if (batch.push({ segment, position }) === NAMES_IN_BATCH) yield batch.splice(0);
      }
    }
    yield batch;
  }

  /**
   * Every hit in the order of the books, a chunk at a time.
   * @param {ReadProgress} progress
   * @returns {AsyncGenerator<Located[]>}
   */
  async *scan(progress) {
    let done = 0;
    const groups = (await Promise.all(this.groups.map(splitByChunk))).flat();
    for await (const located of withLookahead(groups, CHUNKS_AHEAD, locateHits)) {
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
          for (const number of bucket.slice(Math.max(0, from - rank), to - rank))
            numbers.push(number);
        }
        rank += bucket.length;
      }
      return numbers;
    }
    const firsts = firstNumbers(this.groups);
    const ranks = this.groups.map(({ distance, book }, at) => {
      const year = sort === "date" ? book.year || UNDATED : 0;
      return { at, distance, year };
    });
    ranks.sort((one, other) => one.distance - other.distance || one.year - other.year);
    for (const { at } of ranks) {
      const { count } = this.groups[at];
      const end = Math.min(count, to - rank);
      for (let own = Math.max(0, from - rank); own < end; own++) numbers.push(firsts[at] + own);
      rank += count;
    }
    return numbers;
  }

  /**
   * Reads the characters beside every hit, and puts the hits in buckets by their distance and
   * the nearest character.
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
        const nearest = hit.group.distance * CODE_POINTS + codeOf(key);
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
    const split = remembered(Infinity, splitByChunk);
    const locate = remembered(Infinity, locateHits);
    const numbers = await this.numbers(sort, from, to, progress);
    return Promise.all(
      numbers.map(async (number) => {
        const [inBook, numberInBook] = groupWith(this.groups, number);
        const [inChunk, numberInChunk] = groupWith(await split(inBook), numberInBook);
        return (await locate(inChunk))[numberInChunk];
      }),
    );
  }
}

/**
 * The number of each group's first hit.
 * @param {BookGroup[]} groups
 */
function firstNumbers(groups) {
  return runningTotals(groups.map(({ count }) => count));
}

/**
 * The group that has a hit, and the hit's number within it.
 * @template {BookGroup} Group
 * @param {Group[]} groups
 * @param {number} number
 * @returns {[Group, number]}
 */
function groupWith(groups, number) {
  const firsts = firstNumbers(groups);
  const at = countBelow(firsts, number + 1) - 1;
  return [groups[at], number - firsts[at]];
}
