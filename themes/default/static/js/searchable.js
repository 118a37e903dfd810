// Which characters count, for search and for offsets. The ranges come from the build.
"use strict";

/** 1 for each code point of the BMP that search counts. */
const SEARCHABLE_BMP = new Uint8Array(0x10000).fill(1);
for (const range of SITE.ignored) SEARCHABLE_BMP.fill(0, range[0], range[1] + 1);

/** @param {number} codePoint */
function isSearchable(codePoint) {
  if (codePoint <= 0xffff) return SEARCHABLE_BMP[codePoint] === 1;
  return !SITE.ignored.some((range) => range[0] <= codePoint && codePoint <= range[1]);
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
