// The words of the interface, in the site's language.
"use strict";

/**
 * What the build wrote to static/site.js.
 * @type {{language: string, baseUrl: string, strings: Record<string, string>,
 *   ignored: [number, number][]}}
 */
const SITE = Reflect.get(window, "gujiSite");

/**
 * @param {string} key from strings/*.toml
 * @param {Record<string, string | number>} [values] for its placeholders
 * @returns {string}
 */
function t(key, values = {}) {
  const text = (values.count === 1 && SITE.strings[`${key}_one`]) || (SITE.strings[key] ?? key);
  return text.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));
}
