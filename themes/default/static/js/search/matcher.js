// Evaluating a query on one segment by merging lists of positions. No text is read.
"use strict";

/**
 * The starts at which the list has a position `offset` further on.
 * @param {Int32Array} starts
 * @param {Int32Array} positions
 * @param {number} offset
 */
function startsFollowedBy(starts, positions, offset) {
  const kept = new Int32Array(Math.min(starts.length, positions.length));
  let count = 0;
  if (starts.length * 16 < positions.length) {
    for (const start of starts) {
      if (positions[countBelow(positions, start + offset)] === start + offset)
        kept[count++] = start;
    }
  } else {
    for (let a = 0, b = 0; a < starts.length && b < positions.length;) {
      const lead = starts[a] + offset - positions[b];
      if (lead === 0) kept[count++] = starts[a];
      if (lead <= 0) a++;
      if (lead >= 0) b++;
    }
  }
  return kept.subarray(0, count);
}

class Matcher {
  /**
   * @param {SegmentIndex} segment
   * @param {(character: string) => Promise<string>} formsOf it and the other forms that it finds
   */
  constructor(segment, formsOf) {
    this.segment = segment;
    this.formsOf = formsOf;
    /** @type {string[]} */
    this.forms = [];
    /** @type {Map<string, number>} */
    this.numbers = new Map();
  }

  /** @param {Clause[]} clauses */
  async evaluate(clauses) {
    const found = await Promise.all(
      clauses.map(async ({ excluded, atoms }) => ({
        excluded,
        atoms: await Promise.all(atoms.map((atom) => this.atom(atom))),
      })),
    );
    return new Candidates(this.segment, found, this.forms, 0);
  }

  /** @param {string} form */
  number(form) {
    const number = this.numbers.get(form) ?? this.forms.push(form) - 1;
    this.numbers.set(form, number);
    return number;
  }

  /** Gives a test of whether a stretch of positions holds no break. */
  async unbroken() {
    const [breaks, length] = [await this.segment.breaks(), this.segment.length];
    return (/** @type {number} */ start, /** @type {number} */ end) =>
      start >= 0 && (breaks[countBelow(breaks, start)] ?? length) >= end;
  }

  /** @param {string} character */
  async writtenForms(character) {
    return this.segment.characterPositions(await this.formsOf(character));
  }

  /** @param {string} phrase */
  async phrase(phrase) {
    const characters = [...phrase];
    const lists = await Promise.all(
      characters.map((character) => (character === WILDCARD ? null : this.writtenForms(character))),
    );
    /** @type {{form: string, starts: Int32Array | null}[]} null: anywhere */
    let found = [{ form: "", starts: null }];
    for (const [offset, forms] of lists.entries()) {
      await breathe();
      found = found.flatMap(({ form: before, starts }) => {
        if (!forms) return [{ form: before + WILDCARD, starts }];
        const longer = forms.map(({ form, positions }) => ({
          form: before + form,
          starts: starts
            ? startsFollowedBy(starts, positions, offset)
            : offset
              ? positions.map((position) => position - offset)
              : positions,
        }));
        return longer.filter((entry) => entry.starts.length);
      });
    }
    const size = characters.length;
    const matches = Matches.merged(
      found.flatMap(({ form, starts }) =>
        starts ? Matches.alike(starts, size, this.number(form)) : [],
      ),
    );
    if (!phrase.includes(WILDCARD) || !matches.size) return matches;
    const unbroken = await this.unbroken();
    return matches.where((at) => unbroken(matches.starts[at], matches.starts[at] + size));
  }

  /**
   * Each match of `first`, stretched to the end of the nearest `second` after it.
   * @param {Matches} first
   * @param {Matches} second
   * @param {number} gap
   */
  async followed(first, second, gap) {
    const unbroken = await this.unbroken();
    const pairs = new Matches(first.size);
    for (let a = 0, b = 0; a < first.size; a++) {
      const [start, end] = [first.starts[a], first.starts[a] + first.lengths[a]];
      while (b < second.size && second.starts[b] < end) b++;
      if (b < second.size && second.starts[b] - end <= gap && unbroken(start, second.starts[b])) {
        const form = `${this.forms[first.forms[a]]}…${this.forms[second.forms[b]]}`;
        pairs.add(start, second.starts[b] + second.lengths[b] - start, this.number(form));
      }
    }
    return pairs;
  }

  /** @param {Atom} atom */
  async atom({ first, second, gap, ordered }) {
    if (!second) return this.phrase(first);
    const [one, other] = await Promise.all([this.phrase(first), this.phrase(second)]);
    const forward = await this.followed(one, other, gap);
    return ordered ? forward : Matches.merged([forward, await this.followed(other, one, gap)]);
  }
}
