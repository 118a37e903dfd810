// All that a query's terms match in a segment, and the hits that a scope leaves of it.
"use strict";

class Candidates {
  /**
   * @param {SegmentIndex} segment
   * @param {{excluded: boolean, atoms: Matches[]}[]} clauses
   * @param {string[]} forms
   * @param {number} distance edits from the query, in a fuzzy search
   */
  constructor(segment, clauses, forms, distance) {
    this.segment = segment;
    this.clauses = clauses;
    this.forms = forms;
    this.distance = distance;
  }

  /**
   * The hits that begin in the spans, but for forms or machine text that are switched off.
   * @param {Span[]} spans
   * @param {string[]} without
   * @param {boolean} machine
   */
  async select(spans, without, machine) {
    const table = machine ? null : await this.segment.table();
    const off = new Set(without.map((form) => this.forms.indexOf(form)));
    const clauses = this.clauses.map(({ excluded, atoms }) => {
      let kept = atoms.map((atom) => atom.within(spans));
      if (table) {
        kept = kept.map((atom) =>
          atom.where((at) => !table.byMachine(atom.starts[at], atom.lengths[at])),
        );
      }
      if (off.size && !excluded) {
        kept = kept.map((atom) => atom.where((at) => !off.has(atom.forms[at])));
      }
      return { excluded, found: Matches.merged(kept) };
    });
    const hits = Matches.merged(clauses.flatMap(({ excluded, found }) => (excluded ? [] : found)));
    if (clauses.length === 1 || !hits.size) return hits;
    const starts = await this.segment.leafStarts();
    const count = starts.length / 2;
    /** @param {number} position */
    const leafOf = (position) => (countBelow(starts, position + 1) - 1) % count;
    const failed = new Uint8Array(count);
    for (const { excluded, found } of clauses) {
      await breathe();
      const has = new Uint8Array(count);
      for (let at = 0; at < found.size; at++) has[leafOf(found.starts[at])] = 1;
      for (let leaf = 0; leaf < count; leaf++) {
        if (Boolean(has[leaf]) === excluded) failed[leaf] = 1;
      }
    }
    return hits.where((at) => !failed[leafOf(hits.starts[at])]);
  }

  /**
   * @param {Matches} matches
   * @returns {Map<string, number>}
   */
  countForms(matches) {
    const counts = new Int32Array(this.forms.length);
    for (let at = 0; at < matches.size; at++) counts[matches.forms[at]]++;
    return new Map(this.forms.flatMap((form, at) => (counts[at] ? [[form, counts[at]]] : [])));
  }
}
