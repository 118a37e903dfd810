// Invisible characters over a scan, each in its box, to be marked and selected.
"use strict";

/** A box is left, top, right and bottom, in this many parts of the picture. */
const BOX_SCALE = 10_000;
/** Milliseconds. A layer takes as long to draw as its scan, and is unseen unless it is marked. */
const LAYER_DELAY = 80;

/**
 * CSS cannot give a type size as a share of the picture, so it is told the picture's size.
 * @param {HTMLElement} layer
 * @param {Element} like an element of the picture's size
 */
function sizeLayer({ style }, like) {
  const { clientWidth, clientHeight } = like;
  style.setProperty("--layer-width", `${clientWidth}px`);
  style.setProperty("--layer-height", `${clientHeight}px`);
}

class TextLayers {
  /** Whether a drag selects even where it could pan or swipe. */
  selecting = false;
  /** @type {Promise<(number[] | null)[][]> | null} by leaf and offset */
  #boxes = null;
  /** @type {HTMLElement | undefined} */
  #anchor;
  /** @type {Set<string>} */
  #marked = new Set();
  #sizes = new ResizeObserver((entries, observer) => {
    for (const { target } of entries) {
      if (target.isConnected) sizeLayer(/** @type {HTMLElement} */ (target), target);
      else observer.unobserve(target);
    }
  });

  /**
   * @param {HTMLElement} sheet
   * @param {Viewer} viewer
   */
  constructor(sheet, viewer) {
    this.sheet = sheet;
    this.volume = viewer.volume;
    viewer.watch(["marked"], ({ marked }) => {
      const characters = marked ? passageCharacters(this.volume, marked) : [];
      this.#marked = new Set(characters.map(({ index, offset }) => `${index},${offset}`));
    });
  }

  /**
   * @param {HTMLElement} holder of the leaf's picture
   * @param {VolumeLeaf} leaf
   */
  async add(holder, leaf) {
    if (!this.volume.boxesUri) return;
    this.#boxes ??= loadData(this.volume.boxesUri).catch(() => {
      say(t("boxes_failed"), true);
      return [];
    });
    const boxes = (await this.#boxes)[leaf.index];
    // The picture is painted first, and a leaf that is only passed through gets no layer.
    const delay = this.#marked.size ? 0 : LAYER_DELAY;
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume, delay)));
    if (!boxes?.length || !holder.isConnected) return;
    const layer = h("div", { class: "text-layer", "aria-hidden": "true", lang: "zh-Hant" });
    for (const { text, offset } of leafCharacters(leaf)) {
      const box = boxes[offset];
      if (!box) continue;
      const [left, top, right, bottom] = box.map((side) => (100 * side) / BOX_SCALE);
      const at = `${leaf.index},${offset}`;
      const style = `left:${left}%;top:${top}%;--w:${right - left};--h:${bottom - top}`;
      layer.append(h("span", { style, "data-at": at, class: this.#marked.has(at) && "hit" }, text));
    }
    sizeLayer(layer, holder); // now, or the observer would have every character laid out twice
    holder.append(layer);
    this.#sizes.observe(layer);
  }

  /**
   * @param {PointerEvent} event
   * @returns {boolean} whether there is text to select from there
   */
  begin(event) {
    this.#anchor = this.#nearest(event);
    return Boolean(this.#anchor);
  }

  /** @param {PointerEvent} event */
  extend(event) {
    const [anchor, focus] = [this.#anchor, this.#nearest(event)];
    if (!anchor?.isConnected || !focus) return;
    const back = anchor.compareDocumentPosition(focus) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : 0;
    getSelection()?.setBaseAndExtent(anchor, back, focus, 1 - back);
  }

  /** @param {Range} range */
  selected(range) {
    return placedCharacters(this.volume, parts(".text-layer [data-at]", this.sheet), range);
  }

  /** @param {PointerEvent} event */
  #nearest({ clientX, clientY }) {
    let nearest;
    let least = Infinity;
    for (const span of parts("[data-at]", this.sheet)) {
      const { left, top, right, bottom } = span.getBoundingClientRect();
      const across = Math.max(left - clientX, clientX - right, 0);
      const down = Math.max(top - clientY, clientY - bottom, 0);
      const distance = Math.hypot(across, down);
      if (distance < least) [nearest, least] = [span, distance];
    }
    return nearest;
  }
}
