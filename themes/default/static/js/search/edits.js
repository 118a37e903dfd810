// Edit distance from a query, whose characters each have several forms, to a stretch of text.
"use strict";

/**
 * @typedef {{start: number, length: number, distance: number}} Stretch
 * One difference from the query. `at` counts the match's characters before it.
 * @typedef {{kind: "changed" | "added" | "missing", at: number, typed: string,
 *   written: string}} Edit
 */

class FuzzyQuery {
  /** @param {string[]} wanted for each character, it and the other forms that it finds */
  constructor(wanted) {
    this.size = wanted.length;
    this.typed = wanted.map(([character]) => character);
    this.allDiffer = new Uint8Array(this.size).fill(1);
    /** @type {Map<number, Uint8Array>} for a code, the cost of finding it for each character */
    this.changeCosts = new Map();
    for (const [at, forms] of wanted.entries()) {
      for (const code of Array.from(forms, codeOf)) {
        const costs = this.changeCosts.get(code) ?? this.allDiffer.slice();
        costs[at] = 0;
        this.changeCosts.set(code, costs);
      }
    }
  }

  /** The distances from no text to the query's first 0, 1, 2… characters. */
  firstColumn() {
    return new Int32Array(this.size + 1).map((_, at) => at);
  }

  /**
   * Lengthens the text that the distances stand for by a character. Gives the least of them.
   * @param {Int32Array} distances
   * @param {number} code
   */
  advance(distances, code) {
    const costs = this.changeCosts.get(code) ?? this.allDiffer;
    let diagonal = distances[0];
    let least = ++distances[0];
    for (let at = 1; at <= this.size; at++) {
      const changed = diagonal + costs[at - 1];
      diagonal = distances[at];
      distances[at] = Math.min(changed, distances[at] + 1, distances[at - 1] + 1);
      least = Math.min(least, distances[at]);
    }
    return least;
  }

  /**
   * Every stretch of the codes that holds no break and is within the edits.
   * @param {ArrayLike<number>} codes
   * @param {number} edits
   */
  closeStretches(codes, edits) {
    /** @type {Stretch[]} */
    const stretches = [];
    const distances = new Int32Array(this.size + 1);
    for (let start = 0; start + this.size - edits <= codes.length; start++) {
      for (let at = 0; at <= this.size; at++) distances[at] = at;
      for (let end = start; end < codes.length && codes[end] !== INDEX.breakCode; end++) {
        if (this.advance(distances, codes[end]) > edits) break;
        const distance = distances[this.size];
        if (distance <= edits) stretches.push({ start, length: end + 1 - start, distance });
      }
    }
    return stretches;
  }

  /**
   * The fewest edits that turn the query into the match.
   * @param {string} match
   */
  editsTo(match) {
    const characters = [...match];
    const columns = [this.firstColumn()];
    for (const [at, character] of characters.entries()) {
      columns.push(columns[at].slice());
      this.advance(columns[at + 1], codeOf(character));
    }
    /** @type {(at: number, own: number) => number} */
    const changeCost = (at, own) =>
      (this.changeCosts.get(codeOf(characters[at])) ?? this.allDiffer)[own];
    /** @type {Edit[]} */
    const edits = [];
    let [own, at] = [this.size, characters.length];
    while (columns[at][own]) {
      const cost = columns[at][own];
      const [typed, written] = [this.typed[own - 1], characters[at - 1]];
      if (own && at && cost === columns[at - 1][own - 1] + changeCost(at - 1, own - 1)) {
        [own, at] = [own - 1, at - 1];
        if (changeCost(at, own)) edits.unshift({ kind: "changed", at, typed, written });
      } else if (own && cost === columns[at][own - 1] + 1) {
        own -= 1;
        edits.unshift({ kind: "missing", at, typed, written: "" });
      } else {
        at -= 1;
        edits.unshift({ kind: "added", at, typed: "", written });
      }
    }
    return edits;
  }
}
