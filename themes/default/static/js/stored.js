// What the browser remembers for this site. Storage may be off, full, or from a later version.
"use strict";

/** Sites on one host, and all sites on file://, share their storage. */
const STORAGE_PREFIX = `guji:${SITE_ROOT.pathname}:`;
/** Milliseconds. A page whose storage frame does not answer goes on with its own storage. */
const STORAGE_FRAME_WAIT = 3000;

/**
 * Firefox gives each local file a storage of its own. There, all pages use that of one file,
 * static/storage.html, through a hidden frame. storage-keeper.js is the other side.
 */
class StorageFrame {
  /** @type {Record<string, string> | null} a copy of the site's entries, once the frame answers */
  entries = null;
  #frame = h("iframe", { src: siteUrl("static/storage.html"), hidden: true });
  #lastRequest = 0;

  constructor() {
    /** @type {Promise<void>} */
    this.ready = new Promise((resolve) => {
      setTimeout(resolve, STORAGE_FRAME_WAIT);
      addEventListener("message", ({ source, data }) => {
        if (source !== this.#frame.contentWindow) return;
        this.#receive(data);
        resolve();
      });
    });
    this.#frame.addEventListener("load", () => this.#send({ handOver: this.#ownEntries() }));
    addEventListener("pageshow", ({ persisted }) => persisted && this.#send({}));
    document.head.append(this.#frame);
  }

  /** @param {string} key */
  getItem(key) {
    return this.entries?.[key] ?? null;
  }

  /**
   * @param {string} key
   * @param {string} text
   */
  setItem(key, text) {
    this.entries = { ...this.entries, [key]: text };
    this.#send({ write: { [key]: text } });
  }

  /** What this file stored by itself: under an earlier guji, or when the frame did not answer. */
  #ownEntries() {
    try {
      const own = Object.entries(localStorage).filter(([key]) => key.startsWith(STORAGE_PREFIX));
      return Object.fromEntries(own);
    } catch {
      return {};
    }
  }

  /** @param {Omit<StorageRequest, "number">} request */
  #send(request) {
    this.#frame.contentWindow?.postMessage({ ...request, number: ++this.#lastRequest }, "*");
  }

  /** @param {StorageAnswer} answer */
  #receive({ number, entries, takenOver, unsaved }) {
    for (const key of takenOver) localStorage.removeItem(key);
    for (const key of unsaved) dispatchEvent(new StorageEvent("storagefailed", { key }));
    // An earlier answer would undo the writes that are still on their way.
    if (number !== this.#lastRequest || !entries) return;
    const hasChanged = JSON.stringify(entries) !== JSON.stringify(this.entries);
    this.entries = entries;
    if (hasChanged) dispatchEvent(new Event("storage"));
  }
}

const keepsFilesApart = location.protocol === "file:" && navigator.userAgent.includes("Firefox/");
const storageFrame = keepsFilesApart ? new StorageFrame() : null;

/** @param {() => void} start is called at once, unless the storage is in a frame */
function whenStorageIsReady(start) {
  if (storageFrame) storageFrame.ready.then(start);
  else start();
}

class Stored {
  /**
   * @param {string} name
   * @param {number} format raised whenever the value's shape changes
   */
  constructor(name, format) {
    this.key = STORAGE_PREFIX + name;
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
      this.#storage.setItem(this.key, JSON.stringify({ format: this.format, value }));
      return true;
    } catch {
      return false;
    }
  }

  get #storage() {
    return storageFrame?.entries ? storageFrame : localStorage;
  }

  #kept() {
    try {
      return JSON.parse(this.#storage.getItem(this.key) ?? "null");
    } catch {
      return null;
    }
  }
}
