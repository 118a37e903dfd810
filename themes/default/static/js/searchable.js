// Which characters count, for search and for offsets. The ranges come from the build.
"use strict";

const IGNORED_POINTS = new Set(
  SITE.ignored.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, step) => first + step),
  ),
);

/** @param {number} codePoint */
function isSearchable(codePoint) {
  return !IGNORED_POINTS.has(codePoint);
}

/**
 * The text without the characters that search skips.
 * @param {string} text
 */
function searchableText(text) {
  let kept = "";
  for (const character of text) {
    if (isSearchable(character.codePointAt(0) ?? 0)) kept += character;
  }
  return kept;
}
