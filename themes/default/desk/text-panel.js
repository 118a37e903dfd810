// The leaf's text in columns beside the scan, and the character that is being marked as wrong.
import { draftForm, textField } from "./shell.js";

/** @typedef {import("./types").Character} Character */

export class TextPanel {
  /** @type {Character | null} the one being marked */
  draft = null;
  /** @type {Character | null} under the mouse or the keyboard's cursor */
  pointed = null;
  /** @type {{character: Character, span: HTMLElement}[]} by offset */
  #characters = [];
  /** @type {Map<number, string>} what the machine reads, by offset */
  #suggested = new Map();
  #text = h("div", { class: "proof-text", lang: "zh-Hant" });
  #heading = h("b");
  #correction = textField(t("desk.correction"), { maxlength: 50 });
  #remark = textField(t("desk.remark"));

  /**
   * @param {{save: (act: object) => Promise<void>, onPoint: (byKey: boolean) => void}} listeners
   */
  constructor({ save, onPoint }) {
    this.onPoint = onPoint;
    const submit = async () => {
      const [correction, remark] = [this.#correction.value.trim(), this.#remark.value.trim()];
      const { offset, text, box } = /** @type {Character} */ (this.draft);
      await save({ kind: "character", offset, character: text, correction, box, remark });
      this.cancel();
    };
    this.form = draftForm(
      { submit, cancel: () => this.cancel() },
      h("p", null, this.#heading),
      this.#correction,
      this.#remark,
    );
    this.help = h("p", { class: "panel-help" }, t("desk.proofread_help"));
    this.element = h("div", { class: "text-panel" }, this.#text, this.help, this.form);
    this.cancel();
  }

  /** @param {string} words in place of the text */
  showWords(words) {
    this.#characters = [];
    this.pointed = null;
    this.#text.replaceChildren(h("p", { class: "absent" }, words));
  }

  /** @param {import("./types").LeafText} text */
  showText({ lines }) {
    this.showWords(t("desk.no_text"));
    if (!lines.length) return;
    const columns = lines.map((line) => h("p", null, ...line.map((each) => this.#span(each))));
    this.#text.replaceChildren(...columns);
    this.#text.scrollLeft = 0;
  }

  /** @param {(number | null)[]} offsets of the characters that are recorded as wrong */
  markWrong(offsets) {
    this.#characters.forEach(({ span }, offset) => {
      span.classList.toggle("wrong", offsets.includes(offset));
    });
  }

  /** @param {import("./types").ShownFinding[]} findings of the leaf */
  markSuggested(findings) {
    const open = findings.flatMap(({ suggestion, ruling }) => (!ruling && suggestion) || []);
    this.#suggested = new Map(open.map(({ offset, correction }) => [offset, correction]));
    this.#characters.forEach(({ span }, offset) => {
      span.classList.toggle("suggested", this.#suggested.has(offset));
    });
  }

  /** @param {number} step */
  moveCursor(step) {
    const next = this.#characters[this.pointed ? (this.pointed.offset ?? 0) + step : 0];
    if (!next) return;
    this.#point(next.character, true);
    next.span.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /**
   * Open the form for a character.
   * @param {number | undefined} offset
   */
  mark(offset) {
    const character = this.#characters[offset ?? -1]?.character;
    if (!character) return;
    this.draft = null;
    this.#point(character, true);
    this.draft = character;
    this.#heading.textContent = t("desk.marking", { character: character.text });
    this.#correction.value = this.#suggested.get(offset ?? -1) ?? "";
    this.form.hidden = false;
    this.help.hidden = true;
    this.focus();
  }

  cancel() {
    this.draft = null;
    this.#remark.value = "";
    this.form.hidden = true;
    this.help.hidden = false;
  }

  focus() {
    if (this.draft) this.#correction.focus();
  }

  /** @param {Character} character */
  #span(character) {
    const { text, offset } = character;
    const span = h(
      "span",
      { class: Boolean(character.is_note) && "note", "data-offset": offset },
      text,
    );
    if (offset !== undefined) {
      span.addEventListener("pointermove", () => this.#point(character, false));
      span.addEventListener("click", () => this.mark(offset));
      this.#characters[offset] = { character, span };
    }
    return span;
  }

  /**
   * @param {Character} character
   * @param {boolean} byKey
   */
  #point(character, byKey) {
    if (this.draft || (character === this.pointed && !byKey)) return;
    this.pointed = character;
    for (const each of this.#characters) {
      each.span.classList.toggle("pointed", each.character === character);
    }
    this.onPoint(byKey);
  }
}
