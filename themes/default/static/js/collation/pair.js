// The collation of two books, loaded a sheet at a time and seen from either book.
"use strict";

/**
 * @typedef {"reading" | "form" | "gaiji" | "missing" | "added" | "moved"} DifferenceKind
 * @typedef {{volume: string, leaf: string, offset: number, text: string, position: number,
 *   note: boolean, section: string, left: string, right: string, machine: boolean}} Reading
 * @typedef {{kind: DifferenceKind, a: Reading, b: Reading}} Difference
 * @typedef {[volume: string, leaf: string, section: string]} RowPlace
 */

/**
 * A piece's text is main text, a note, main text and so on.
 * @typedef {{a: string[], b: string[], difference: number | null}} RowPiece
 * @typedef {{a: RowPlace, b: RowPlace, isMoved: boolean, pieces: RowPiece[]}} CollationRow
 * @typedef {{rows: CollationRow[], differences: Difference[]}} CollationSheet
 */

/**
 * `counts` is by kind, and by `kind note` for the differences in notes.
 * @typedef {{a: RowPlace, b: RowPlace, counts: Record<string, number>}} SheetSummary
 */

/** @type {("a" | "b")[]} */
const PAIR_SIDES = ["a", "b"];

class EditionPair {
  /** @type {Map<number, CollationSheet>} */
  #recent = new Map();

  /**
   * @param {string} a the id of the base text
   * @param {string} b
   * @returns {Promise<EditionPair | null>} null if the site does not compare them
   */
  static async open(a, b) {
    const [ofA, ofB] = await Promise.all([editionsOf(a), editionsOf(b)]);
    const base = ofB.find(({ id }) => id === a);
    const other = ofA.find(({ id }) => id === b);
    if (!base || !other) return null;
    return new EditionPair(base, other, (await loadData(`${base.collation}/index.js`)).sheets);
  }

  /**
   * @param {Edition} a
   * @param {Edition} b
   * @param {SheetSummary[]} sheets as stored
   */
  constructor(a, b, sheets) {
    this.a = a;
    this.b = b;
    /** @type {SheetSummary[]} */
    this.sheets = sheets.map(({ a, b, counts }) => ({
      ...this.#sides(a, b),
      counts: Object.fromEntries(Object.entries(counts).map(([key, n]) => [this.#kind(key), n])),
    }));
  }

  /**
   * @param {number} number
   * @returns {Promise<CollationSheet>}
   */
  async sheet(number) {
    const sheet = this.#recent.get(number) ?? (await this.#load(number));
    if (this.#recent.size > 4) this.#recent.clear();
    this.#recent.set(number, sheet);
    return sheet;
  }

  /**
   * How many differences of a sheet are not hidden.
   * @param {number} number
   * @param {Set<string>} hidden kinds, and "note"
   */
  count(number, hidden) {
    return Object.entries(this.sheets[number].counts)
      .filter(([key]) => !key.split(" ").some((word) => hidden.has(word)))
      .reduce((sum, [, count]) => sum + count, 0);
  }

  /** @param {number} number */
  async #load(number) {
    /** @type {{rows: any[][], differences: any[][]}} */
    const stored = await loadData(`${this.a.collation}/${number}.js`);
    /** @type {(stored: any[]) => RowPiece} */
    const piece = ([a, b, difference]) => ({ ...this.#sides(a, b ?? a), difference });
    return {
      rows: stored.rows.map(([a, b, isMoved, pieces]) => ({
        ...this.#sides(a, b),
        isMoved,
        pieces: pieces.map(piece),
      })),
      differences: stored.differences.map(([kind, a, b]) => ({
        kind: /** @type {DifferenceKind} */ (this.#kind(kind)),
        ...this.#sides(storedReading(a), storedReading(b)),
      })),
    };
  }

  /**
   * @template Value
   * @param {Value} first
   * @param {Value} second
   */
  #sides(first, second) {
    return this.a.is_first ? { a: first, b: second } : { a: second, b: first };
  }

  /** @param {string} stored */
  #kind(stored) {
    if (this.a.is_first) return stored;
    return stored.replace(/added|missing/, (kind) => (kind === "added" ? "missing" : "added"));
  }
}

/**
 * @param {any[]} stored
 * @returns {Reading}
 */
function storedReading(stored) {
  const [volume, leaf, offset, text, position, note, section, left, right, machine] = stored;
  return { volume, leaf, offset, text, position, note, section, left, right, machine };
}

/**
 * @param {Difference} difference
 * @param {Set<string>} hidden kinds, and "note"
 */
function isShownDifference({ kind, a, b }, hidden) {
  const isInNotes = [a, b].every(({ text, note }) => note || !text);
  return !hidden.has(kind) && !(isInNotes && hidden.has("note"));
}
