// What the browser remembers for this site. Storage may be off, full, or written by a later version.
"use strict";

class Stored {
  /**
   * @param {string} name
   * @param {number} format raised whenever the value's shape changes
   */
  constructor(name, format) {
    // Sites on one host, and all sites on file://, share their storage.
    this.key = `guji:${SITE_ROOT.pathname}:${name}`;
    this.format = format;
  }

  /** @returns {any} undefined when there is nothing in this format */
  read() {
    const kept = this.#kept();
    return kept?.format === this.format ? kept.value : undefined;
  }

  /**
   * @param {unknown} value
   * @returns {boolean} whether it was kept
   */
  write(value) {
    if (this.#kept()?.format > this.format) return false;
    try {
      localStorage.setItem(this.key, JSON.stringify({ format: this.format, value }));
      return true;
    } catch {
      return false;
    }
  }

  #kept() {
    try {
      return JSON.parse(localStorage.getItem(this.key) ?? "null");
    } catch {
      return null;
    }
  }
}
