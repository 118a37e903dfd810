// Inspecting and proofreading one leaf after another.
import { trailTo } from "./book-page.js";
import { decide, undoLast } from "./deciding.js";
import { FaultPanel } from "./fault-panel.js";
import { followKey } from "./leaf-controls.js";
import { LeafFrame } from "./leaf-frame.js";
import { LeafPictures } from "./leaf-pictures.js";
import { ask, DeskError } from "./server.js";
import { address, attempt, notify, showTrail } from "./shell.js";
import { Stage } from "./stage.js";
import { TextPanel } from "./text-panel.js";

/** @typedef {import("./types").Place} Place */

export class LeafPage {
  isProofreading = false;
  showsLayer = false;
  /** @type {import("./types").VolumeView | null} */
  volume = null;
  /** @type {import("./types").LeafView | null} */
  leaf = null;
  /** @type {import("./types").LeafText | null} loaded only when it is to be shown */
  text = null;
  #isPassing = false;

  /** @param {Place} place */
  constructor(place) {
    this.place = place;
    this.stage = new Stage({
      turn: (step) => attempt(() => this.turn(step)),
      onZoom: (percent) => this.frame.drawZoom(percent),
    });
    this.pictures = new LeafPictures(this.stage);
    this.faultPanel = new FaultPanel({
      save: (act) => this.#record([act]),
      onDraft: () => this.#followDraft(),
    });
    this.textPanel = new TextPanel({
      // Whoever finds a wrong character has read the leaf, and the rate is over what was read.
      save: (act) => this.#record([act, this.#proofread()]),
      onPoint: (byKey) => this.#followPointing(byKey),
    });
    this.stage.element.addEventListener("click", () => this.panel.focus());
    /** @type {LeafFrame} */
    this.frame = new LeafFrame(this);
    this.element = this.frame.element;
  }

  get panel() {
    return this.isProofreading ? this.textPanel : this.faultPanel;
  }

  /** Of the leaf in its volume. */
  get index() {
    return this.volume?.leaves.findIndex(({ name }) => name === this.place.leaf) ?? -1;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    followKey(this, event);
  }

  close() {
    this.pictures.close();
  }

  async refresh() {
    if (this.volume) await this.#loadLeaf();
    else await this.#open(this.place);
  }

  /** @param {number} step */
  async turn(step) {
    if (!this.volume) return;
    const { leaves, volumes } = this.volume;
    const leaf = leaves[this.index + step];
    const volume = volumes[volumes.findIndex(({ name }) => name === this.place.volume) + step];
    if (leaf) {
      await this.#open({ ...this.place, leaf: leaf.name });
    } else if (volume) {
      const end = step > 0 ? volume.first : volume.last;
      await this.#open({ ...this.place, volume: volume.name, leaf: end });
      notify(t("desk.volume", { volume: volume.name }));
    } else {
      notify(t(step > 0 ? "desk.last_leaf" : "desk.first_leaf"));
    }
  }

  async pass() {
    this.#requireNoDraft();
    const isOnShow = this.pictures.isSettled && (this.text || !this.isProofreading);
    if (!isOnShow || this.#isPassing) return;
    const { place } = this;
    this.#isPassing = true;
    try {
      await this.#record([this.isProofreading ? this.#proofread() : { kind: "pass" }]);
    } finally {
      this.#isPassing = false;
    }
    if (place === this.place) await this.turn(1);
  }

  /** @param {number} step by screens, or while proofreading, by characters */
  step(step) {
    if (this.isProofreading) this.textPanel.moveCursor(step);
    else if (!this.stage.stepScreen(step) && step > 0) notify(t("desk.seen_whole"));
  }

  enter() {
    if (this.panel.draft) part("button.primary", this.panel.form).click();
    else if (this.isProofreading) this.textPanel.mark(this.textPanel.pointed?.offset);
  }

  /** @param {"suspect" | "unseen"} wanted */
  async goToNext(wanted) {
    this.#requireNoDraft();
    const { place } = await ask("next", { place: this.place, wanted });
    if (place) await this.#open(place);
    else notify(t(`desk.no_${wanted}`));
  }

  async undoLast() {
    this.#requireNoDraft();
    const place = await undoLast();
    if (place === this.place) await this.#loadLeaf();
    else if (place) await this.#open(place);
  }

  showSheet() {
    this.#requireNoDraft();
    location.hash = address("sheet", this.place);
  }

  async switchPicture() {
    const count = this.volume?.leaves[this.index].pictures.length ?? 0;
    if (count < 2) return notify(t("desk.one_picture"));
    if (this.faultPanel.draft) this.faultPanel.draft.box = null; // it was on the other picture
    const shown = this.pictures.choose((this.pictures.index + 1) % count);
    this.frame.draw();
    return shown;
  }

  async toggleLayer() {
    this.showsLayer = !this.showsLayer;
    await this.#loadText();
    const hasLayer = this.pictures.current?.has_layer && this.text?.layer.length;
    if (this.showsLayer && !hasLayer) notify(t("desk.no_layer"));
  }

  async toggleProofreading() {
    this.#requireNoDraft();
    this.isProofreading = !this.isProofreading;
    this.stage.setActualSize(!this.isProofreading);
    this.frame.drawItems();
    await this.#loadText();
  }

  /** @param {Place} place */
  async #open(place) {
    this.#requireNoDraft();
    const { book, volume: name = "" } = place;
    const isSameVolume = book === this.place.book && name === this.place.volume;
    /** @type {import("./types").VolumeView} */
    const volume = (isSameVolume && this.volume) || (await ask("volume", { place }));
    if (!this.element.isConnected) return;
    if (!volume.leaves.some((leaf) => leaf.name === place.leaf)) {
      throw new DeskError(t("desk.no_such_leaf"));
    }
    Object.assign(this, { place, volume, leaf: null, text: null });
    history.replaceState(null, "", address("leaf", place));
    const sheet = h("a", { href: address("sheet", place) }, t("desk.volume", { volume: name }));
    showTrail(...trailTo({ book, title: volume.title }), sheet);
    const shown = this.pictures.open(place, volume.leaves, this.index);
    this.frame.drawItems();
    this.textPanel.showWords(t("desk.loading"));
    await Promise.all([shown, this.#loadLeaf(), this.#loadText()]);
  }

  async #loadLeaf() {
    const { place } = this;
    const leaf = await ask("leaf", { place });
    if (place !== this.place) return;
    this.leaf = leaf;
    this.frame.draw();
    this.frame.drawItems();
  }

  async #loadText() {
    const { place } = this;
    const isWanted = this.isProofreading || this.showsLayer;
    this.frame.draw();
    if (this.text || !isWanted) return;
    const text = await ask("text", { place });
    if (place !== this.place) return;
    this.text = text;
    this.textPanel.showText(text);
    this.frame.draw();
  }

  #proofread() {
    return { kind: "proofread", characters: this.text?.count ?? 0 };
  }

  /** @param {object[]} acts */
  async #record(acts) {
    const { place } = this;
    await decide("decide", { place, picture: this.pictures.index, acts });
    notify(t("desk.saved", { leaf: place.leaf ?? "" }));
    await this.#loadLeaf();
  }

  #requireNoDraft() {
    if (!this.panel.draft) return;
    this.panel.focus();
    throw new DeskError(t("desk.draft_open"));
  }

  #followDraft() {
    const { draft } = this.faultPanel;
    const setBox = (/** @type {import("./types").Box} */ box) => {
      if (draft) draft.box = box;
      this.frame.drawBoxes();
    };
    this.stage.onBox = draft && setBox;
    this.stage.element.classList.toggle("selecting", Boolean(draft));
    this.frame.drawBoxes();
  }

  /** @param {boolean} byKey */
  #followPointing(byKey) {
    const box = this.pictures.current?.has_layer && this.textPanel.pointed?.box;
    if (box && byKey) this.stage.reveal(box);
    this.frame.drawBoxes();
  }
}
