// The bars above and below the leaf, and the keys that stand for their buttons.
import { attempt, button } from "./shell.js";

const PAN_PIXELS = 120;
/** How a key is written on its button, where that is not its letter or digit. */
const KEY_NAMES = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" };
const PANS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @param {import("./leaf-page.js").LeafPage} page */
export function leafControls(page) {
  /** @type {(id: string, key: string, action: () => unknown, kind?: string) => HTMLElement} */
  const control = (id, key, action, kind = "") =>
    button(t(`desk.key.${id}`), action, { id, "data-key": key, class: kind });
  const tools = [
    control("actual_size", "Z", () => page.stage.setActualSize(!page.stage.isActualSize)),
    control("other_picture", "X", () => page.switchPicture()),
    control("layer", "C", () => page.toggleLayer()),
    control("sheet", "V", () => page.showSheet()),
    control("proofread", "B", () => page.toggleProofreading()),
  ];
  const steps = [
    control("next", "←", () => page.turn(1)),
    control("pass", t("desk.space"), () => page.pass(), "primary"),
    control("previous", "→", () => page.turn(-1)),
    h("span", { class: "spacer" }),
    control("onward", "↓", () => page.step(1)),
    control("back", "↑", () => page.step(-1)),
    h("span", { class: "spacer" }),
    control("next_suspect", "N", () => page.goToNext("suspect")),
    control("next_unseen", "M", () => page.goToNext("unseen")),
    control("undo", "Ctrl+Z", () => page.undoLast()),
  ];
  return { tools, steps };
}

/**
 * By the key's place and not its character, which an input method or Caps Lock changes.
 * @param {KeyboardEvent} event
 */
function keyName({ code, ctrlKey, metaKey }) {
  if (code === "Space") return t("desk.space");
  const name = Reflect.get(KEY_NAMES, code) ?? code.replace(/^(Key|Digit|Numpad)/, "");
  return ctrlKey || metaKey ? `Ctrl+${name}` : name;
}

/**
 * @param {import("./leaf-page.js").LeafPage} page
 * @param {KeyboardEvent} event
 */
export function followKey(page, event) {
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.isComposing || event.altKey) return;
  if (event.key === "Escape") page.panel.cancel();
  // A field that has just been hidden keeps the focus until the next frame.
  const isTyping = target.matches("input, .rulings form *") && target.offsetParent;
  if (isTyping || event.key === "Escape") return;
  const name = keyName(event);
  const pan = event.shiftKey && Reflect.get(PANS, event.code);
  const control = parts("[data-key]", page.element).find(
    (each) => each.dataset.key === name && each.offsetParent,
  );
  if (pan) page.stage.camera.pan(pan[0] * PAN_PIXELS, pan[1] * PAN_PIXELS);
  else if (name === "Enter" && !target.matches("button, a")) attempt(() => page.enter());
  else if (!control) return;
  // A key that is held down may move on, but must not pass leaves that nobody sees.
  else if (!event.repeat || event.code in KEY_NAMES) control.click();
  event.preventDefault();
}
