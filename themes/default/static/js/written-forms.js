// A character's variants, from the search index's table, for pages that have no search engine.
"use strict";

/** @type {Promise<string> | undefined} */
let variantLines;

/**
 * @param {string} character
 * @returns {Promise<string>} it and the forms it finds; itself alone if the table does not load
 */
async function writtenForms(character) {
  variantLines ??= loadData("search/index.js").then((index) => index.forms, () => "");
  return variantLine(await variantLines, character);
}
