// Lists of matches, in order of position, with one match to a position.
"use strict";

class Matches {
  /** @param {number} room */
  constructor(room) {
    this.starts = new Int32Array(room);
    this.lengths = new Uint16Array(room);
    /** Indexes into Candidates.forms. */
    this.forms = new Int32Array(room);
    this.size = 0;
  }

  /**
   * @param {Int32Array} starts
   * @param {number} length
   * @param {number} form
   */
  static alike(starts, length, form) {
    const matches = new Matches(starts.length);
    matches.starts.set(starts);
    matches.lengths.fill(length);
    matches.forms.fill(form);
    matches.size = starts.length;
    return matches;
  }

  /**
   * Where several start at one position the longest stays, and of those the first given.
   * @param {Matches[]} lists
   * @returns {Matches}
   */
  static merged(lists) {
    if (lists.length < 2) return lists[0] ?? new Matches(0);
    const half = lists.length >> 1;
    const [one, other] = [Matches.merged(lists.slice(0, half)), Matches.merged(lists.slice(half))];
    const joined = new Matches(one.size + other.size);
    let [a, b] = [0, 0];
    while (a < one.size || b < other.size) {
      const lead = a === one.size ? 1 : b === other.size ? -1 : one.starts[a] - other.starts[b];
      if (lead < 0 || (lead === 0 && one.lengths[a] >= other.lengths[b])) joined.copy(one, a);
      else joined.copy(other, b);
      if (lead <= 0) a++;
      if (lead >= 0) b++;
    }
    return joined;
  }

  /**
   * @param {number} start
   * @param {number} length
   * @param {number} form
   */
  add(start, length, form) {
    this.starts[this.size] = start;
    this.lengths[this.size] = length;
    this.forms[this.size++] = form;
  }

  /**
   * @param {Matches} from
   * @param {number} at
   */
  copy(from, at) {
    this.add(from.starts[at], from.lengths[at], from.forms[at]);
  }

  /** @param {(at: number) => unknown} keep */
  where(keep) {
    const kept = new Matches(this.size);
    for (let at = 0; at < this.size; at++) if (keep(at)) kept.copy(this, at);
    return kept;
  }

  /**
   * How many start before the position.
   * @param {number} position
   */
  before(position) {
    return countBelow(this.starts, position, this.size);
  }

  /**
   * How many start in the spans.
   * @param {Span[]} spans
   */
  countIn(spans) {
    return spans.reduce((sum, [start, end]) => sum + this.before(end) - this.before(start), 0);
  }

  /** @param {Span[]} spans in order */
  within(spans) {
    if (!this.size) return this;
    const kept = new Matches(this.countIn(spans));
    for (const [start, end] of spans) {
      for (let at = this.before(start), last = this.before(end); at < last; at++)
        kept.copy(this, at);
    }
    return kept;
  }
}
