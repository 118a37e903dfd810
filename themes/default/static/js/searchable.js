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

/**
 * A character followed by the forms that it finds.
 * @param {string} lines the index's variant table
 * @param {string} character
 */
function variantLine(lines, character) {
  const start = lines.indexOf(`\n${character}`) + 1;
  const end = lines.indexOf("\n", start);
  return start ? lines.slice(start, end < 0 ? undefined : end) : character;
}
