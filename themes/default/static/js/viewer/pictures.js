// The few pictures at hand, already decoded. All others are let go, so memory stays flat.
"use strict";

/**
 * @typedef {object} Picture
 * @property {HTMLImageElement} image
 * @property {Promise<boolean>} settled true once it can be drawn, false if it cannot be loaded
 * @property {boolean} ready
 */

class Pictures {
  /** @type {Map<string, Picture>} */
  #held = new Map();
  /** @type {HTMLImageElement[]} Used again, since Chromium never frees one that lost its src. */
  #spare = [];

  /** @param {string} uri */
  get(uri) {
    const held = this.#held.get(uri);
    if (held) return held;
    const image = this.#spare.pop() ?? h("img", { draggable: "false" });
    image.alt = "";
    image.src = siteUrl(uri);
    // Decoding ahead is refused for a very large picture, which still loads and draws.
    const settled = image
      .decode()
      .catch(() => {})
      .then(() => {
        picture.ready = image.naturalWidth > 0;
        if (!picture.ready && this.#held.get(uri) === picture) this.#held.delete(uri);
        return picture.ready;
      });
    /** @type {Picture} */
    const picture = { image, settled, ready: false };
    this.#held.set(uri, picture);
    return picture;
  }

  /** @param {string[]} uris */
  keepOnly(uris) {
    for (const [uri, { image }] of this.#held) {
      if (uris.includes(uri)) continue;
      image.removeAttribute("src"); // also ends its download
      this.#held.delete(uri);
      this.#spare.push(image);
    }
  }
}
