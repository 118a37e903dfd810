// Runs in static/storage.html, and keeps what all pages of an offline copy store. See stored.js.
"use strict";

/**
 * @typedef {object} StorageRequest
 * @property {number} number
 * @property {Record<string, string>} [write] entries that replace those here
 * @property {Record<string, string>} [handOver] a page's own entries, to be merged with those here
 */

/**
 * @typedef {object} StorageAnswer
 * @property {number} number of the last request
 * @property {Record<string, string> | null} entries null when storage is off
 * @property {string[]} takenOver the keys that the page need no longer keep
 * @property {string[]} unsaved the keys that could not be written
 */

/**
 * Two lists, such as bookmarks, are joined. Of two choices, the one already shared stands.
 * @param {string | null} sharedText
 * @param {string} ownText
 * @returns {string | null} null if they cannot be merged
 */
function mergedEntry(sharedText, ownText) {
  if (sharedText === null) return ownText;
  const [shared, own] = [JSON.parse(sharedText), JSON.parse(ownText)];
  if (shared.format !== own.format) return null;
  if (!Array.isArray(shared.value) || !Array.isArray(own.value)) return sharedText;
  const known = new Set(shared.value.map((/** @type {unknown} */ item) => JSON.stringify(item)));
  const added = own.value.filter((/** @type {unknown} */ item) => !known.has(JSON.stringify(item)));
  return JSON.stringify({ format: shared.format, value: [...shared.value, ...added] });
}

/**
 * @param {string} key
 * @param {string} text
 * @returns {boolean} whether it is now kept here
 */
function takeOver(key, text) {
  try {
    const merged = mergedEntry(localStorage.getItem(key), text);
    if (merged !== null) localStorage.setItem(key, merged);
    return merged !== null;
  } catch {
    return false;
  }
}

/**
 * @param {StorageRequest} request
 * @returns {StorageAnswer}
 */
function storageAnswer({ number, write = {}, handOver = {} }) {
  const takenOver = Object.keys(handOver).filter((key) => takeOver(key, handOver[key]));
  /** @type {StorageAnswer} */
  const answer = { number, entries: null, takenOver, unsaved: [] };
  try {
    answer.entries = { ...localStorage };
    for (const [key, text] of Object.entries(write)) {
      localStorage.setItem(key, text);
      answer.entries[key] = text;
    }
  } catch {
    answer.unsaved = Object.keys(write);
  }
  return answer;
}

// On a web server any other site could put this page in a frame and read the bookmarks.
if (location.protocol === "file:") {
  let number = 0;
  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    number = data.number;
    parent.postMessage(storageAnswer(data), "*");
  });
  // Another tab has written.
  addEventListener("storage", () => parent.postMessage(storageAnswer({ number }), "*"));
}
