// Which of a leaf's pictures is on the stage, and those of the next leaves, loaded ahead.
import { pictureUri } from "./server.js";

/**
 * @typedef {import("./types").Place} Place
 * @typedef {{place: Place, row: import("./types").LeafRow}} ListedLeaf
 */

/** The leaves whose pictures are loaded ahead, counted from the one on show. */
const NEIGHBOURS = [1, 2, -1];

export class LeafPictures {
  /** Of the picture on show, among its leaf's. */
  index = 0;
  /** Whether the reviewer can see the picture, or the reason why there is none. */
  isSettled = false;
  /** The kind that was chosen last, such as TIFF. The next leaf opens with it too. */
  #label = "";
  #held = new Pictures();
  #showings = 0;
  /** @type {ListedLeaf[]} the leaf on show, then its neighbours in the order of loading */
  #leaves = [];

  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  get current() {
    return this.#leaves[0]?.row.pictures[this.index];
  }

  /**
   * @param {Place} place
   * @param {import("./types").LeafRow[]} rows of its volume
   * @param {number} at which of them it is
   */
  open(place, rows, at) {
    const near = [0, ...NEIGHBOURS].map((step) => rows[at + step]).filter(Boolean);
    this.#leaves = near.map((row) => ({ place: { ...place, leaf: row.name }, row }));
    this.index = this.#preferred(this.#leaves[0]);
    return this.#show(false);
  }

  /** @param {number} index */
  choose(index) {
    this.index = index;
    this.#label = this.current.label;
    return this.#show(true);
  }

  close() {
    this.#showings += 1;
    this.#held.keepOnly([]);
  }

  /** @param {ListedLeaf} leaf */
  #preferred({ row }) {
    return Math.max(
      row.pictures.findIndex(({ label }) => label === this.#label),
      0,
    );
  }

  /** @param {boolean} isInPlace */
  async #show(isInPlace) {
    const showing = (this.#showings += 1);
    const [{ place, row }, ...neighbours] = this.#leaves;
    const own = row.pictures.map((_, index) => pictureUri(place, index, "full"));
    const ahead = neighbours
      .filter((leaf) => leaf.row.pictures.length)
      .map((leaf) => pictureUri(leaf.place, this.#preferred(leaf), "full"));
    this.isSettled = !own.length;
    this.stage.showWords(t(own.length ? "desk.loading" : "desk.no_picture"));
    this.#held.keepOnly([...own, ...ahead]);
    if (!own.length) return;
    const picture = this.#held.get(own[this.index]);
    const reason = (await picture.settled) ? "" : await whyNot(own[this.index]);
    if (showing !== this.#showings) return;
    picture.image.alt = this.current.file;
    const thumbnail = siteUrl(pictureUri(place, this.index, "thumbnail"));
    if (reason) this.stage.showWords(reason);
    else this.stage.showPicture(picture.image, { thumbnail, half: this.current.half }, isInPlace);
    this.isSettled = true;
    this.#loadAhead(ahead, showing);
  }

  /**
   * One at a time, so that a worker is free for whatever the reviewer asks for.
   * @param {string[]} uris
   * @param {number} showing
   */
  async #loadAhead(uris, showing) {
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume))); // once painted
    for (const uri of uris) {
      if (showing === this.#showings) await this.#held.get(uri).settled;
    }
  }
}

/** @param {string} uri of a picture that did not load */
async function whyNot(uri) {
  const answer = await fetch(siteUrl(uri))
    .then((response) => response.json())
    .catch(() => null);
  return answer?.problem ?? t("desk.no_picture_shown");
}
