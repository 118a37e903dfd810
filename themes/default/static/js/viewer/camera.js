// Where the sheet of scans lies in its stage: fitted, enlarged, moved and rotated.
"use strict";

const STAGE_MARGIN = 12;

class Camera {
  /** The sheet's width over its height. */
  aspect = 1;
  /** The height of the tallest scan at full resolution, in pixels. */
  fullHeight = 0;

  /**
   * @param {HTMLElement} stage
   * @param {HTMLElement} sheet
   * @param {Viewer} viewer
   */
  constructor(stage, sheet, viewer) {
    this.stage = stage;
    this.sheet = sheet;
    this.viewer = viewer;
  }

  /** The sheet's height on screen, before rotation, when it fits. */
  get #fittedHeight() {
    const [across, down] = this.#shape;
    const { clientWidth, clientHeight } = this.stage;
    const margins = 2 * STAGE_MARGIN;
    return Math.max(Math.min((clientWidth - margins) / across, (clientHeight - margins) / down), 1);
  }

  /** The rotated sheet's width and height, in sheet heights. */
  get #shape() {
    return this.viewer.state.rotate % 180 ? [1, this.aspect] : [this.aspect, 1];
  }

  /** The sheet's height on screen, before rotation. */
  get height() {
    return this.#fittedHeight * this.viewer.state.zoom.scale;
  }

  get enlarged() {
    return this.viewer.state.zoom.scale > 1;
  }

  /** @param {number} scale */
  #size(scale) {
    return this.#shape.map((side) => side * this.#fittedHeight * scale);
  }

  /**
   * The nearest zoom that leaves no more of the stage bare than it must.
   * @param {Zoom} zoom
   * @returns {Zoom}
   */
  #bounded({ scale, x, y }) {
    if (scale <= 1.001) return FITTED;
    const [width, height] = this.#size(scale);
    /** @type {(at: number, seen: number, whole: number) => number} */
    const within = (at, seen, whole) => {
      const edge = Math.min((seen / 2 - STAGE_MARGIN) / whole, 0.5);
      return Math.min(Math.max(at, edge), 1 - edge);
    };
    const { clientWidth, clientHeight } = this.stage;
    return { scale, x: within(x, clientWidth, width), y: within(y, clientHeight, height) };
  }

  draw() {
    const { zoom, rotate } = this.viewer.state;
    const { scale, x, y } = this.#bounded(zoom);
    const [width, height] = this.#size(scale);
    const shift = `${(0.5 - x) * width}px, ${(0.5 - y) * height}px`;
    Object.assign(this.sheet.style, {
      width: `${this.height * this.aspect}px`,
      height: `${this.height}px`,
      transform: `translate(-50%, -50%) translate(${shift}) rotate(${rotate}deg)`,
    });
    this.sheet.style.setProperty("--upright", `${-rotate}deg`);
    this.stage.classList.toggle("enlarged", this.enlarged);
  }

  /**
   * @param {number} right in pixels
   * @param {number} down
   */
  pan(right, down) {
    const { scale, x, y } = this.#bounded(this.viewer.state.zoom);
    const [width, height] = this.#size(scale);
    const zoom = this.#bounded({ scale, x: x - right / width, y: y - down / height });
    this.viewer.update({ zoom }, "drag");
  }

  /**
   * @param {number} factor
   * @param {{clientX: number, clientY: number}} [about] stays still; by default the middle
   */
  zoomBy(factor, about) {
    const before = this.#bounded(this.viewer.state.zoom);
    const most = Math.min(Math.max((2 * this.fullHeight) / this.#fittedHeight, 4), MOST_ZOOM);
    const scale = Math.min(Math.max(before.scale * factor, 1), most);
    const box = this.stage.getBoundingClientRect();
    const right = about ? about.clientX - box.left - box.width / 2 : 0;
    const down = about ? about.clientY - box.top - box.height / 2 : 0;
    const [width, height] = this.#size(1);
    const change = 1 / before.scale - 1 / scale;
    const x = before.x + (right / width) * change;
    const y = before.y + (down / height) * change;
    this.viewer.update({ zoom: this.#bounded({ scale, x, y }) }, about ? "drag" : "adjust");
  }
}
