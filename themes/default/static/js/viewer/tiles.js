// A map or fold-out, drawn from the few tiles that are in view at the present enlargement.
"use strict";

/** As in guji's images/sizes.py. */
const TILE_SIDE = 512;
/** Milliseconds. A zoom passes through sizes that no one waits for. */
const TILE_DELAY = 80;

/**
 * @typedef {object} Tile
 * @property {string} uri
 * @property {number} factor by which it is reduced
 * @property {number[]} region left, top, width and height, in the scan's pixels
 */

class Tiles {
  #pictures = new Pictures();
  /** @type {Map<string, {tile: Tile, picture: Picture}>} */
  #held = new Map();
  #timer = 0;
  /** @type {Tile[]} */
  #wanted = [];

  /**
   * @param {{width: number, height: number, tiles: string}} scan
   * @param {HTMLImageElement} overview the screen-size picture, which shows where a tile is lacking
   * @param {Camera} camera
   */
  constructor(scan, overview, camera) {
    this.scan = scan;
    this.overview = overview;
    this.camera = camera;
    this.element = h("div", { class: "tiles" });
    overview.after(this.element);
  }

  /** Follow the camera. */
  update() {
    this.#timer ||= window.setTimeout(() => this.#load(), TILE_DELAY);
  }

  close() {
    clearTimeout(this.#timer);
    this.#wanted = [];
    this.#keepOnly([]);
  }

  async #load() {
    this.#timer = 0;
    const view = this.#view();
    const wanted = this.#tilesIn(view);
    this.#wanted = wanted;
    // Tiles of another size stay until these have come, so that the picture does not blur.
    const standIns = [...this.#held.values()].filter(({ tile, picture }) => {
      return wanted.length && picture.ready && overlap(tile.region, view);
    });
    this.#keepOnly([...wanted, ...standIns.map(({ tile }) => tile)]);
    const loaded = await Promise.all(wanted.map((tile) => this.#show(tile)));
    if (this.#wanted !== wanted) return;
    if (loaded.every(Boolean)) this.#keepOnly(wanted);
    else say(t("full_scan_failed"), true);
  }

  /** The part of the scan that the stage shows, as a region. */
  #view() {
    const stage = this.camera.stage.getBoundingClientRect();
    const box = this.element.getBoundingClientRect();
    /** @type {(from: number, length: number) => number} */
    const share = (from, length) => Math.min(Math.max(from / length, 0), 1);
    // How much is hidden at the top, right, bottom and left of the stage.
    const hidden = [
      share(stage.top - box.top, box.height),
      share(box.right - stage.right, box.width),
      share(box.bottom - stage.bottom, box.height),
      share(stage.left - box.left, box.width),
    ];
    const turns = this.camera.viewer.state.rotate / 90;
    const [top, right, bottom, left] = hidden.map((_, side) => hidden[(side + turns) % 4]);
    const { width, height } = this.scan;
    return [left * width, top * height, (1 - left - right) * width, (1 - top - bottom) * height];
  }

  /**
   * None while the overview is sharp enough.
   * @param {number[]} view
   */
  #tilesIn([left, top, across, down]) {
    const needed = this.camera.enlarged ? this.camera.height * devicePixelRatio : 0;
    if (needed <= this.overview.naturalHeight || !(across > 0 && down > 0)) return [];
    const factor = 2 ** Math.max(Math.floor(Math.log2(this.scan.height / needed) + 0.01), 0);
    const step = TILE_SIDE * factor;
    const right = Math.min(left + across, this.scan.width);
    const bottom = Math.min(top + down, this.scan.height);
    const tiles = [];
    for (let y = top - (top % step); y < bottom; y += step) {
      for (let x = left - (left % step); x < right; x += step) {
        tiles.push(this.#tile(Math.round(x), Math.round(y), factor));
      }
    }
    return tiles;
  }

  /**
   * Its address is that of the IIIF Image API.
   * @param {number} x
   * @param {number} y
   * @param {number} factor
   * @returns {Tile}
   */
  #tile(x, y, factor) {
    const { width, height, tiles } = this.scan;
    const sides = [width - x, height - y].map((rest) => Math.min(rest, TILE_SIDE * factor));
    const region = [x, y, ...sides];
    const size = sides.map((side) => Math.ceil(side / factor));
    return { uri: `${tiles}/${region.join()}/${size.join()}/0/default.jpg`, factor, region };
  }

  /**
   * Resolves to false if the tile cannot be loaded.
   * @param {Tile} tile
   */
  async #show(tile) {
    const picture = this.#pictures.get(tile.uri);
    this.#held.set(tile.uri, { tile, picture });
    if (!(await picture.settled)) return false;
    if (this.#held.get(tile.uri)?.picture !== picture || picture.image.isConnected) return true;
    const wholes = [this.scan.width, this.scan.height];
    const [left, top, width, height] = tile.region.map((at, n) => `${(100 * at) / wholes[n % 2]}%`);
    // The finer lies over the coarser.
    Object.assign(picture.image.style, { left, top, width, height, zIndex: -tile.factor });
    this.element.append(picture.image);
    return true;
  }

  /** @param {Tile[]} tiles */
  #keepOnly(tiles) {
    const uris = tiles.map(({ uri }) => uri);
    for (const [uri, { picture }] of this.#held) {
      if (uris.includes(uri)) continue;
      picture.image.remove();
      this.#held.delete(uri);
    }
    this.#pictures.keepOnly(uris);
  }
}

/**
 * Whether two regions share any pixel.
 * @param {number[]} one
 * @param {number[]} other
 */
function overlap(one, other) {
  return [0, 1].every((n) => one[n] < other[n] + other[n + 2] && other[n] < one[n] + one[n + 2]);
}
