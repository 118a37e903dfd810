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

/**
 * The term in any of its written forms, so that 会稽 finds 會稽.
 * @param {string} term
 */
async function termPattern(term) {
  const forms = await Promise.all(Array.from(term, writtenForms));
  /** @param {string} form */
  const escaped = (form) => `\\u{${form.codePointAt(0)?.toString(16)}}`;
  return new RegExp(forms.map((each) => `[${Array.from(each, escaped).join("")}]`).join(""), "iu");
}
