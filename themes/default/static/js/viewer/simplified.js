// The switch that shows the text in simplified characters. One character always becomes one, so
// offsets hold, and each leaf remembers what is written.
"use strict";

class Simplified {
  #stored = new Stored("simplified", 1);
  #isWanted = false;
  /** @type {Record<string, string> | null} */
  #table = null;
  #changed;

  /**
   * @param {Volume} volume
   * @param {() => void} changed
   */
  constructor(volume, changed) {
    this.#changed = changed;
    const hasText = volume.leaves.some(({ element }) => element.querySelector("p"));
    for (const button of parts("[data-action=simplified]")) button.hidden = !hasText;
    if (hasText && this.#stored.read() === true) this.#set(true);
  }

  get isOn() {
    return this.#isWanted && this.#table !== null;
  }

  async toggle() {
    this.#stored.write(!this.#isWanted);
    await this.#set(!this.#isWanted);
    if (this.isOn) say(t("simplified_on"));
  }

  /** @param {VolumeLeaf} leaf whose HTML is as the page had it */
  convert(leaf) {
    const characters = leafCharacters(leaf).filter(({ offset }) => offset >= 0);
    leaf.written ??= characters.map(({ text }) => text);
    // A character with a variation selector is in no table, and so keeps its shape.
    const simplified = (/** @type {string} */ text) => this.#table?.[text] ?? text;
    for (const node of new Set(characters.map((character) => character.node))) {
      node.nodeValue = (node.nodeValue ?? "").replace(CHARACTER_PATTERN, simplified);
    }
  }

  /** @param {boolean} isWanted */
  async #set(isWanted) {
    this.#isWanted = isWanted;
    try {
      if (isWanted) this.#table ??= await loadData("static/characters/simplified.js");
    } catch {
      this.#isWanted = false;
      say(t("simplified_failed"), true);
    }
    showPressed("simplified", this.isOn);
    this.#changed();
  }
}
