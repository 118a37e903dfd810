// Loads data files. On file:// there is no fetch, so each is a script that calls gujiData.
"use strict";

/** The site's root, ending in "/". */
const SITE_ROOT = new URL("../../", /** @type {HTMLScriptElement} */ (document.currentScript).src);

/** @type {WeakMap<object, {uri: string, value: unknown}>} */
const deliveredData = new WeakMap();

/** A data file that did not arrive, or is not the one asked for. */
class DataError extends Error {
  /** @param {string} uri */
  constructor(uri) {
    super(`missing or outdated: ${uri}`);
    this.uri = uri;
  }
}

/**
 * @param {string} uri from the site's root, not percent-encoded
 * @returns {string}
 */
function siteUrl(uri) {
  return new URL(uri.split("/").map(encodeURIComponent).join("/"), SITE_ROOT).href;
}

/**
 * Called by every data file.
 * @param {string} uri
 * @param {unknown} value
 */
function gujiData(uri, value) {
  if (document.currentScript) deliveredData.set(document.currentScript, { uri, value });
}

/**
 * Load a data file. Nothing is kept: the caller caches what it needs. A page can start one early
 * with a deferred script that has `data-uri`, after the deferred script that asks for it.
 * @param {string} uri
 * @returns {Promise<any>}
 */
function loadData(uri) {
  return new Promise((resolve, reject) => {
    const early = Array.from(document.scripts).find((script) => script.dataset.uri === uri);
    const script = early ?? document.createElement("script");
    const settle = () => {
      const data = deliveredData.get(script);
      script.remove();
      if (data?.uri === uri) resolve(data.value);
      else reject(new DataError(uri));
    };
    script.addEventListener("load", settle);
    script.addEventListener("error", settle);
    if (early) return;
    script.src = siteUrl(uri);
    document.head.append(script);
  });
}
