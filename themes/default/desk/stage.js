// The picture under the viewer's camera, with a map of the whole, and boxes drawn over it.

/** @typedef {import("./types").Box} Box */

const SCALE_OF_BOXES = 10_000;
/** Of the stage. Screens overlap, so that nothing is seen only at an edge. */
const SCREEN_STEP = 0.9;
const TOP_RIGHT = { x: 1, y: 0 };

/**
 * @param {Box} box
 * @param {string} kind
 * @param {string} [label]
 */
export function boxElement(box, kind, label) {
  const [left, top, right, bottom] = box.map((edge) => (100 * edge) / SCALE_OF_BOXES);
  const style = `left:${left}%;top:${top}%;width:${right - left}%;height:${bottom - top}%`;
  return h("span", { class: `box ${kind}`, style, title: label });
}

/** To the camera and the gestures it stands for the viewer, and for its text layers. */
export class Stage {
  state = { zoom: FITTED, rotate: 0 };
  /** Whether pictures are shown at 1:1. If not, the next leaf opens whole. */
  isActualSize = true;
  /** While set, a drag draws a box. @type {((box: Box) => void) | null} */
  onBox = null;
  /** Which half of the picture is the leaf, if the picture is a whole shot. */
  #half = "";
  #anchor = [0, 0];
  #picture = h("div", { class: "scan" });
  #boxes = h("div", { class: "boxes" });
  #words = h("p", { class: "stage-words", role: "status" });
  #sheet = h("div", { class: "sheet" }, this.#picture, this.#boxes);
  element = h("div", { class: "stage" }, this.#sheet, this.#words);
  #mapPicture = h("img", { alt: "", draggable: "false" });
  #mapBoxes = h("div", { class: "boxes" });
  #mapWindow = h("div", { class: "boxes" });
  map = h("div", { class: "map" }, this.#mapPicture, this.#mapBoxes, this.#mapWindow);

  /** @param {{turn: (step: number) => void, onZoom: (percent: number) => void}} listeners */
  constructor({ turn, onZoom }) {
    this.turn = turn;
    this.onZoom = onZoom;
    this.camera = new Camera(this.element, this.#sheet, /** @type {any} */ (this));
    followGestures(this.camera, /** @type {any} */ (this));
    new ResizeObserver(() => this.#zoomAt(this.state.zoom)).observe(this.element);
    this.map.addEventListener("pointerdown", (event) => {
      const [x, y] = pointIn(this.map, event).map((at) => at / SCALE_OF_BOXES);
      this.isActualSize = true;
      this.#zoomAt({ x, y });
    });
  }

  /** @param {string} words in place of the picture */
  showWords(words) {
    this.#words.textContent = words;
    this.#sheet.hidden = this.map.hidden = true;
    this.#picture.replaceChildren();
    this.#mapPicture.removeAttribute("src");
    this.onZoom(0);
  }

  /**
   * @param {HTMLImageElement} image
   * @param {{thumbnail: string, half: string}} about its address when small, and the leaf's half
   * @param {boolean} isInPlace for another picture of the same leaf
   */
  showPicture(image, { thumbnail, half }, isInPlace) {
    const { x, y } = isInPlace ? this.state.zoom : TOP_RIGHT;
    const inLeaf = isInPlace ? withinHalf(x, this.#half) : x;
    this.#half = half;
    this.#words.textContent = "";
    this.#sheet.hidden = this.map.hidden = false;
    this.#picture.replaceChildren(image);
    this.camera.aspect = image.naturalWidth / image.naturalHeight;
    this.camera.fullHeight = image.naturalHeight;
    this.#mapPicture.src = thumbnail;
    this.#zoomAt({ x: withinShot(inLeaf, half), y }, isInPlace);
  }

  /** @param {HTMLElement[]} boxes */
  showBoxes(boxes) {
    this.#boxes.replaceChildren(...boxes);
    const faults = boxes.filter((box) => box.matches(".fault"));
    this.#mapBoxes.replaceChildren(...faults.map((box) => box.cloneNode()));
  }

  /** @param {boolean} isActualSize */
  setActualSize(isActualSize) {
    const from = this.camera.enlarged
      ? this.state.zoom
      : { ...TOP_RIGHT, x: withinShot(1, this.#half) };
    this.isActualSize = isActualSize;
    this.#zoomAt(from, false);
  }

  /**
   * Move by one screen as the leaf is read: down, then to the top of the next strip on the left.
   * @param {number} step 1 or -1
   * @returns {boolean} false at the end of the picture
   */
  stepScreen(step) {
    if (!this.camera.enlarged && !this.isActualSize) {
      this.setActualSize(true);
      return true;
    }
    const { clientWidth, clientHeight } = this.element;
    if (this.#pans(0, -step * SCREEN_STEP * clientHeight)) return true;
    if (!this.#pans(step * SCREEN_STEP * clientWidth, 0)) return false;
    this.camera.pan(0, step * this.camera.height);
    return true;
  }

  /** @param {Box} box is brought into sight, if it is not */
  reveal([left, top, right, bottom]) {
    const seen = this.#seen();
    if (left >= seen[0] && top >= seen[1] && right <= seen[2] && bottom <= seen[3]) return;
    const middle = {
      x: (left + right) / 2 / SCALE_OF_BOXES,
      y: (top + bottom) / 2 / SCALE_OF_BOXES,
    };
    this.#zoomAt(middle);
  }

  /** @param {{zoom: Zoom}} changes from the camera */
  update({ zoom }) {
    const isZoomedByHand = Math.abs(zoom.scale - this.state.zoom.scale) > 0.001;
    if (isZoomedByHand) this.isActualSize = false;
    this.state = { ...this.state, zoom };
    this.camera.draw();
    const percent = (100 * this.camera.height * devicePixelRatio) / this.camera.fullHeight;
    // Smoothing would blur a picture that lies between two pixels of the screen.
    this.#sheet.classList.toggle("unsmoothed", percent > 99.5 && this.camera.enlarged);
    const frame = this.camera.enlarged ? [boxElement(this.#seen(), "window")] : [];
    this.#mapWindow.replaceChildren(...frame);
    this.onZoom(Math.round(percent));
  }

  get selecting() {
    return Boolean(this.onBox);
  }

  /** @param {PointerEvent} event */
  begin(event) {
    this.#anchor = pointIn(this.#sheet, event);
    return this.selecting && !this.#sheet.hidden;
  }

  /** @param {PointerEvent} event */
  extend(event) {
    const [[x1, y1], [x2, y2]] = [this.#anchor, pointIn(this.#sheet, event)];
    if (x1 === x2 || y1 === y2) return;
    this.onBox?.([Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)]);
  }

  /**
   * @param {{x: number, y: number}} middle
   * @param {boolean} keepsScale that the wheel has set
   */
  #zoomAt({ x, y }, keepsScale = true) {
    if (this.#sheet.hidden || !this.camera.fullHeight) return;
    const fittedHeight = this.camera.height / this.state.zoom.scale;
    const actual = Math.max(this.camera.fullHeight / devicePixelRatio / fittedHeight, 1);
    const ownScale = keepsScale ? this.state.zoom.scale : 1;
    this.state.zoom = { scale: this.isActualSize ? actual : ownScale, x, y };
    this.camera.pan(0, 0); // which keeps it within the picture
  }

  /**
   * @param {number} right
   * @param {number} down
   * @returns {boolean} whether the picture moved
   */
  #pans(right, down) {
    const before = this.state.zoom;
    this.camera.pan(right, down);
    const { x, y } = this.state.zoom;
    return Math.hypot(x - before.x, y - before.y) * this.camera.height >= 1;
  }

  /** The part of the picture that is on the stage. */
  #seen() {
    const { left, top, right, bottom } = this.element.getBoundingClientRect();
    const from = pointIn(this.#sheet, { clientX: left, clientY: top });
    return [...from, ...pointIn(this.#sheet, { clientX: right, clientY: bottom })];
  }
}

/**
 * @param {HTMLElement} element
 * @param {{clientX: number, clientY: number}} point
 * @returns {number[]} across and down, in the units of a box, and no further than the edges
 */
function pointIn(element, { clientX, clientY }) {
  const { left, top, width, height } = element.getBoundingClientRect();
  const shares = [(clientX - left) / width, (clientY - top) / height];
  return shares.map((share) => Math.round(Math.min(Math.max(share, 0), 1) * SCALE_OF_BOXES));
}

/**
 * From a place across the leaf to the same place across its shot. A is the right half.
 * @param {number} x
 * @param {string} half
 */
function withinShot(x, half) {
  if (!half) return x;
  return half === "A" ? (1 + x) / 2 : x / 2;
}

/**
 * @param {number} x
 * @param {string} half
 */
function withinHalf(x, half) {
  if (!half) return x;
  return half === "A" ? 2 * x - 1 : 2 * x;
}
