// Hands the reader a file that the page has made.
"use strict";

/**
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
function saveTextFile(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
