// The limits of a fuzzy search, and a link to one. guji/fulltext/query.py has the same limits.
"use strict";

const PASSAGE_LIMITS = { shortest: 3, longest: 200, mostEdits: 10 };
const CHARACTERS_PER_EDIT = 8;

/**
 * The most edits that a fuzzy search for the text may allow; 0 if there can be no such search.
 * @param {string} text
 */
function mostEdits(text) {
  const size = [...searchableText(text)].length;
  if (size < PASSAGE_LIMITS.shortest || size > PASSAGE_LIMITS.longest) return 0;
  return Math.min(PASSAGE_LIMITS.mostEdits, Math.floor(size / 2));
}

/**
 * Enough edits to find a quotation, and few enough to find little else.
 * @param {string} text
 */
function suggestedEdits(text) {
  const size = [...searchableText(text)].length;
  return Math.min(mostEdits(text), 1 + Math.floor(size / CHARACTERS_PER_EDIT));
}

/**
 * The address of passages like the text, from the site's root; "" if it is too short or too long.
 * @param {string} text
 */
function similarSearch(text) {
  const edits = suggestedEdits(text);
  return edits ? `search.html?q=${encodeURIComponent(searchableText(text))}&fuzzy=${edits}` : "";
}
