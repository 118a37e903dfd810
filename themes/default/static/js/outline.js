// A book's contents as a tree: what is open, what a filter keeps, and so what is visible.
"use strict";

/**
 * Level, title, author, volume, leaf, and whether that leaf exists.
 * @typedef {[number, string, string, string, string, 0 | 1]} ContentsRow
 */

class Outline {
  /** @param {ContentsRow[]} rows */
  constructor(rows) {
    this.rows = rows;
    this.parent = new Int32Array(rows.length);
    this.depth = new Uint16Array(rows.length);
    /** The entry after each entry's last descendant. */
    this.end = new Int32Array(rows.length).fill(rows.length);
    this.open = new Uint8Array(rows.length);
    /** @type {{kept: Uint8Array, openBefore: Uint8Array<ArrayBuffer>} | null} */
    this.filtered = null;
    /** @type {string[] | null} */
    this.words = null;

    let above = -1;
    rows.forEach(([level], entry) => {
      for (; above >= 0 && rows[above][0] >= level; above = this.parent[above]) {
        this.end[above] = entry;
      }
      this.parent[entry] = above;
      this.depth[entry] = above < 0 ? 0 : this.depth[above] + 1;
      above = entry;
    });
  }

  /** @param {number} entry */
  hasChildren(entry) {
    const children = this.filtered?.kept.subarray(entry + 1, this.end[entry]);
    return children ? children.includes(1) : this.end[entry] > entry + 1;
  }

  /** @param {number} depth entries above it open, the others close */
  openTo(depth) {
    this.open = Uint8Array.from(this.depth, (own) => Number(own < depth));
  }

  /** A lone root is the book's title, which is no use closed. */
  get leastDepth() {
    return Number(this.end[0] === this.rows.length);
  }

  /** @param {number} most open as many levels as show no more rows than this */
  openWithin(most) {
    /** @type {number[]} */
    const counts = [];
    for (const depth of this.depth) counts[depth] = (counts[depth] ?? 0) + 1;
    let shown = 0;
    const tooDeep = counts.findIndex((count) => (shown += count) > most);
    this.openTo(tooDeep < 0 ? Infinity : Math.max(tooDeep - 1, this.leastDepth));
  }

  /** @param {number} entry */
  ancestors(entry) {
    const found = [];
    for (let above = this.parent[entry]; above >= 0; above = this.parent[above]) found.push(above);
    return found;
  }

  /**
   * Keep the entries that match, and the way to them. Under a match, all can still be opened.
   * @param {RegExp[]} terms each must be in the title or the author; none ends the filter
   * @returns {number} how many match
   */
  filter(terms) {
    const openBefore = this.filtered?.openBefore ?? this.open;
    this.filtered = null;
    this.open = openBefore;
    if (!terms.length) return this.rows.length;

    this.words ??= this.rows.map((row) => `${searchableText(row[1])} ${searchableText(row[2])}`);
    const kept = new Uint8Array(this.rows.length);
    this.open = new Uint8Array(this.rows.length);
    let count = 0;
    this.words.forEach((words, entry) => {
      if (!terms.every((term) => term.test(words))) return;
      count += 1;
      kept.fill(1, entry, this.end[entry]);
      for (const above of this.ancestors(entry)) kept[above] = this.open[above] = 1;
    });
    this.filtered = { kept, openBefore };
    return count;
  }

  /** @returns {number[]} */
  visible() {
    const entries = [];
    for (let entry = 0; entry < this.rows.length; ) {
      const kept = !this.filtered || this.filtered.kept[entry];
      if (kept) entries.push(entry);
      entry = kept && this.open[entry] ? entry + 1 : this.end[entry];
    }
    return entries;
  }
}
