// A character's variants, from the search index's table, for pages that have no search engine.
"use strict";

/** As FORM_PIECES in fulltext/format.py. */
const WRITTEN_FORM_PIECES = 32;

/** @type {Map<string, Promise<any>>} */
const writtenFormFiles = new Map();

/**
 * @param {string} character
 * @returns {Promise<string>} it and the forms it finds; itself alone if the table does not load
 */
async function writtenForms(character) {
  /** @param {string} uri */
  const load = (uri) => {
    if (!writtenFormFiles.has(uri)) writtenFormFiles.set(uri, loadData(uri).catch(() => null));
    return writtenFormFiles.get(uri);
  };
  const index = await load("search/index.js");
  const number = (character.codePointAt(0) ?? 0) % WRITTEN_FORM_PIECES;
  const piece = index && (await load(`search/forms/${index.forms}-${number}.js`));
  return piece?.[character]?.[0] ?? character;
}
