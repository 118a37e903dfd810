// Inspecting and proofreading one leaf after another.
import { trailTo } from "./book-page.js";
import { decide, undoLast } from "./deciding.js";
import { FaultPanel } from "./fault-panel.js";
import { findingItem, hasOpenForm, recordItem } from "./findings.js";
import { followKey, leafControls } from "./leaf-controls.js";
import { LeafPictures } from "./leaf-pictures.js";
import { ask, DeskError } from "./server.js";
import { address, attempt, notify, showTrail } from "./shell.js";
import { boxElement, Stage } from "./stage.js";
import { TextPanel } from "./text-panel.js";

/** @typedef {import("./types").Place} Place */

/** The leaves whose pictures are loaded ahead, counted from the one on show. */
const NEIGHBOURS = [1, 2, -1];

export class LeafPage {
  isProofreading = false;
  showsLayer = false;
  #isDeciding = false;
  /** @type {import("./types").VolumeView | null} */
  #volume = null;
  /** @type {import("./types").LeafView | null} */
  #leaf = null;
  /** @type {import("./types").LeafText | null} */
  #text = null;
  #name = h("h1");
  #status = h("span", { class: "chip" });
  #position = h("span", { class: "quiet" });
  #picture = h("p", { class: "picture-name" });
  #percent = h("b");
  #items = h("ul", { class: "items" });
  #side = h("div", { class: "side" });

  /** @param {Place} place */
  constructor(place) {
    this.place = place;
    this.stage = new Stage({
      turn: (step) => attempt(() => this.turn(step)),
      onZoom: (percent) => {
        this.#percent.textContent = percent ? `${percent}%` : "";
        this.#press("actual_size", this.stage.isActualSize);
      },
    });
    this.pictures = new LeafPictures(this.stage);
    this.faults = new FaultPanel({
      save: (act) => this.#record([act]),
      onDraft: () => this.#followDraft(),
    });
    this.text = new TextPanel({
      // Whoever finds a wrong character has read the leaf, and the rate is taken over what was read.
      save: (act) => this.#record([act, this.#proofread()]),
      onPoint: (byKey) => this.#followPointing(byKey),
    });
    this.stage.element.addEventListener("click", () => this.panel.focus());
    const { tools, steps } = leafControls(this);
    const title = [this.#name, this.#status, this.#position, h("span", { class: "spacer" })];
    const rail = h(
      "div",
      { class: "rail" },
      h("div", { class: "map-holder" }, this.stage.map),
      h("div", { class: "picture-line" }, this.#picture, this.#percent),
      this.#items,
    );
    this.element = h(
      "div",
      { class: "leaf-page" },
      h("div", { class: "bar" }, ...title, ...tools),
      h("div", { class: "bench" }, rail, this.stage.element, this.#side),
      h("div", { class: "bar" }, ...steps),
    );
    this.#side.append(this.faults.element);
    // After a click, Enter belongs to the leaf and not to the button.
    this.element.addEventListener("click", ({ detail }) => {
      if (detail && document.activeElement?.matches("button")) part("main").focus();
    });
  }

  get panel() {
    return this.isProofreading ? this.text : this.faults;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    followKey(this, event);
  }

  close() {
    this.pictures.close();
  }

  async refresh() {
    if (this.#volume) await this.#loadLeaf();
    else await this.#open(this.place);
  }

  /** @param {number} step */
  async turn(step) {
    if (!this.#volume) return;
    const { leaves, volumes } = this.#volume;
    const leaf = leaves[this.#index() + step];
    const volume = volumes[volumes.findIndex(({ name }) => name === this.place.volume) + step];
    if (leaf) await this.#open({ ...this.place, leaf: leaf.name });
    else if (volume) {
      const end = step > 0 ? volume.first : volume.last;
      await this.#open({ ...this.place, volume: volume.name, leaf: end });
      notify(t("desk.volume", { volume: volume.name }));
    } else notify(t(step > 0 ? "desk.last_leaf" : "desk.first_leaf"));
  }

  async pass() {
    this.#requireNoDraft();
    const isReady = this.pictures.isSettled && (this.#text || !this.isProofreading);
    if (!isReady || this.#isDeciding) return;
    const { place } = this;
    await this.#record([this.isProofreading ? this.#proofread() : { kind: "pass" }]);
    if (place === this.place) await this.turn(1);
  }

  /** @param {number} step by screens, or while proofreading, by characters */
  step(step) {
    if (this.isProofreading) this.text.moveCursor(step);
    else if (!this.stage.stepScreen(step) && step > 0) notify(t("desk.seen_whole"));
  }

  enter() {
    if (this.panel.draft) this.panel.focus();
    else if (this.isProofreading) this.text.mark(this.text.pointed?.offset);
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
    if (place) await this.#open(place);
  }

  showSheet() {
    this.#requireNoDraft();
    location.hash = address("sheet", this.place);
  }

  async switchPicture() {
    const count = this.#volume?.leaves[this.#index()].pictures.length ?? 0;
    if (count < 2) return notify(t("desk.one_picture"));
    if (this.faults.draft) this.faults.draft.box = null; // it was drawn on the other picture
    const shown = this.pictures.choose((this.pictures.index + 1) % count);
    this.#draw();
    return shown;
  }

  async toggleLayer() {
    this.showsLayer = !this.showsLayer;
    this.#press("layer", this.showsLayer);
    await this.#loadText();
    const hasLayer = this.pictures.current?.has_layer && this.#text?.layer.length;
    if (this.showsLayer && !hasLayer) notify(t("desk.no_layer"));
  }

  async toggleProofreading() {
    this.#requireNoDraft();
    this.isProofreading = !this.isProofreading;
    this.#press("proofread", this.isProofreading);
    this.element.classList.toggle("proofreading", this.isProofreading);
    this.#side.replaceChildren(this.panel.element);
    this.stage.setActualSize(!this.isProofreading);
    this.#draw();
    await this.#loadText();
  }

  /** @param {Place} place */
  async #open(place) {
    this.#requireNoDraft();
    const { book, volume } = place;
    const isSameVolume = book === this.place.book && volume === this.place.volume;
    /** @type {import("./types").VolumeView} */
    const view = (isSameVolume && this.#volume) || (await ask("volume", { place }));
    if (!this.element.isConnected) return;
    if (!view.leaves.some(({ name }) => name === place.leaf))
      throw new DeskError(t("desk.no_such_leaf"));
    [this.place, this.#volume, this.#leaf, this.#text] = [place, view, null, null];
    history.replaceState(null, "", address("leaf", place));
    const sheet = h(
      "a",
      { href: address("sheet", place) },
      t("desk.volume", { volume: volume ?? "" }),
    );
    showTrail(...trailTo({ book, title: view.title }), sheet);
    const rows = [0, ...NEIGHBOURS]
      .map((step) => view.leaves[this.#index() + step])
      .filter(Boolean);
    const shown = this.pictures.open(
      rows.map((row) => ({ place: { book, volume, leaf: row.name }, row })),
    );
    this.#items.replaceChildren();
    this.text.showWords(t("desk.loading"));
    this.#draw();
    await Promise.all([shown, this.#loadLeaf(), this.#loadText()]);
  }

  async #loadLeaf() {
    const { place } = this;
    /** @type {import("./types").LeafView} */
    const leaf = await ask("leaf", { place });
    if (place !== this.place) return;
    this.#leaf = leaf;
    this.#draw();
    if (hasOpenForm(this.#items)) return;
    const refresh = () => this.#loadLeaf();
    this.#items.replaceChildren(
      ...leaf.records.map((record) => recordItem(record, refresh, false)),
      ...leaf.findings.map((finding) => findingItem(finding, refresh, false)),
    );
    if (!this.#items.children.length)
      this.#items.append(h("li", { class: "absent" }, t("desk.leaf_clear")));
  }

  async #loadText() {
    const { place } = this;
    if (!this.#text && (this.isProofreading || this.showsLayer)) {
      /** @type {import("./types").LeafText} */
      const text = await ask("text", { place });
      if (place !== this.place) return;
      this.#text = text;
      this.text.showText(text);
    }
    this.#draw();
  }

  #proofread() {
    return { kind: "proofread", characters: this.#text?.count ?? 0 };
  }

  /** @param {object[]} acts */
  async #record(acts) {
    if (this.#isDeciding) return;
    this.#isDeciding = true;
    try {
      await decide("decide", { place: this.place, picture: this.pictures.index, acts });
      notify(t("desk.saved", { leaf: this.place.leaf ?? "" }));
      await this.#loadLeaf();
    } finally {
      this.#isDeciding = false;
    }
  }

  #requireNoDraft() {
    if (!this.panel.draft) return;
    this.panel.focus();
    throw new DeskError(t("desk.draft_open"));
  }

  #followDraft() {
    const { draft } = this.faults;
    const setBox = (/** @type {import("./types").Box} */ box) => {
      if (draft) draft.box = box;
      this.#drawBoxes();
    };
    this.stage.onBox = draft && setBox;
    this.stage.element.classList.toggle("selecting", Boolean(draft));
    this.#drawBoxes();
  }

  /** @param {boolean} byKey */
  #followPointing(byKey) {
    const box = this.pictures.current?.has_layer && this.text.pointed?.box;
    if (box && byKey) this.stage.reveal(box);
    this.#drawBoxes();
  }

  #index() {
    return this.#volume?.leaves.findIndex(({ name }) => name === this.place.leaf) ?? -1;
  }

  /**
   * @param {string} id
   * @param {boolean} isPressed
   */
  #press(id, isPressed) {
    part(`#${id}`, this.element).setAttribute("aria-pressed", String(isPressed));
  }

  #draw() {
    const status = this.#leaf?.row.status;
    const picture = this.pictures.current;
    this.#name.textContent = this.place.leaf ?? "";
    this.#status.hidden = !status;
    this.#status.className = `chip ${status}`;
    this.#status.textContent = t(`desk.status.${status}`);
    const position = { number: this.#index() + 1, count: this.#volume?.leaves.length ?? 0 };
    this.#position.textContent = t("desk.position", position);
    this.#picture.replaceChildren(h("b", null, picture?.label), ` ${picture?.file ?? ""}`);
    const looking = status === "faulty" ? "done" : "pass";
    const labels = this.isProofreading
      ? { pass: "proofread_done", onward: "next_character", back: "previous_character" }
      : { pass: looking, onward: "onward", back: "back" };
    for (const [id, label] of Object.entries(labels)) {
      part(`#${id}`, this.element).firstChild?.replaceWith(t(`desk.key.${label}`));
    }
    const records = this.#leaf?.records.filter((record) => !record.has_lapsed) ?? [];
    this.text.markWrong(records.map(({ offset }) => offset));
    this.#drawBoxes();
  }

  #drawBoxes() {
    const boxes = [];
    const hasLayer = this.pictures.current?.has_layer;
    for (const { box, text } of (hasLayer && this.showsLayer && this.#text?.layer) || []) {
      if (box) boxes.push(boxElement(box, "layer", text));
    }
    for (const { box, picture, words } of this.#leaf?.suspected ?? []) {
      if (picture === this.pictures.index) boxes.push(boxElement(box, "fault suspected", words));
    }
    for (const { box, picture, words } of this.#leaf?.records ?? []) {
      if (box && picture === this.pictures.index) boxes.push(boxElement(box, "fault", words));
    }
    const pointed = hasLayer && this.isProofreading && this.text.pointed?.box;
    if (pointed) boxes.push(boxElement(pointed, "pointed"));
    if (this.faults.draft?.box) boxes.push(boxElement(this.faults.draft.box, "fault drawn"));
    this.stage.showBoxes(boxes);
  }
}
