// A book's other editions, as the build found them.
"use strict";

/**
 * @typedef {object} Edition
 * @property {string} id
 * @property {Imprint} imprint
 * @property {boolean} has_scans
 * @property {boolean} has_machine_text
 * @property {string} collation the folder of the pair's collation
 * @property {boolean} is_first whether it is the book `a` in that folder
 */

/**
 * @param {string} book
 * @returns {Promise<Edition[]>} the nearest first; none if the site has no such book
 */
async function editionsOf(book) {
  if (/^\.*$|[/\\]|\p{Cs}/u.test(book)) return [];
  return loadData(`books/${book}/editions.js`).catch(() => []);
}

/**
 * What tells an edition from the others.
 * @param {Edition} edition
 */
function editionName({ id, imprint }) {
  const made = [imprint.reign || imprint.year, imprint.publisher, imprint.edition];
  return [made.filter(Boolean).join(" "), imprint.call_number || id].filter(Boolean).join(" · ");
}

/**
 * @param {string} a the base text
 * @param {string} b
 * @param {Record<string, string>} [more]
 */
function collationUrl(a, b, more) {
  return `${siteUrl("collate.html")}?${new URLSearchParams({ a, b, ...more })}`;
}
