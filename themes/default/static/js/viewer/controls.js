// Buttons and keys. Each names an action, so the two cannot differ.
"use strict";

/** @type {Record<string, string>} The book runs right to left, so left is onward. */
const MOVING_KEYS = {
  ArrowLeft: "next",
  ArrowRight: "previous",
  Home: "first",
  End: "last",
  Escape: "dismiss",
};

/** @type {Record<string, string>} With no scan on show, these scroll the text. */
const SCAN_KEYS = { PageDown: "next", PageUp: "previous" };

/** @type {Record<string, string>} While the scan is enlarged. */
const PANNING_KEYS = {
  ArrowUp: "panUp",
  ArrowDown: "panDown",
  "Shift+ArrowLeft": "panLeft",
  "Shift+ArrowRight": "panRight",
};

/** @type {Record<string, string>} These can be switched off, for speech input. */
const LETTER_KEYS = {
  "+": "zoomIn",
  "=": "zoomIn",
  "-": "zoomOut",
  0: "fit",
  1: "actualSize",
  r: "rotate",
  d: "spread",
  v: "nextView",
  t: "panel",
  f: "fullscreen",
  g: "goToLeaf",
  b: "bookmark",
  c: "cite",
  s: "simplified",
  n: "nextHit",
  p: "previousHit",
  "?": "help",
};

const SCROLLING_KEYS = ["ArrowUp", "ArrowDown", "PageUp", "PageDown", " "];

/**
 * @param {string} action
 * @param {boolean} pressed
 */
function showPressed(action, pressed) {
  for (const button of parts(`[data-action="${action}"]`)) {
    button.setAttribute("aria-pressed", String(pressed));
  }
}

/**
 * @param {Viewer} viewer
 * @param {Record<string, () => unknown>} actions
 */
function startControls(viewer, actions) {
  for (const button of parts("[data-action]")) {
    button.addEventListener("click", () => actions[button.dataset.action ?? ""]());
  }
  part("[data-action=cite]").addEventListener("mousedown", (event) => event.preventDefault());

  const choice = new Stored("letter-keys", 1);
  /** @type {HTMLInputElement} */
  const letters = part("dialog.keys [type=checkbox]");
  letters.checked = choice.read() !== false;
  letters.addEventListener("change", () => choice.write(letters.checked));

  document.addEventListener("keydown", (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const typing = target.closest("input:not([type=range]), select, textarea, dialog[open]");
    const scrollsCard = target.closest(".character-card") && event.key !== "Escape";
    if (typing || scrollsCard) return;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const letter = event.key.length === 1;
    const key = letter ? event.key.toLowerCase() : (event.shiftKey ? "Shift+" : "") + event.key;
    const keys = {
      ...MOVING_KEYS,
      ...(viewer.showsScan && SCAN_KEYS),
      ...(viewer.showsScan && viewer.state.zoom.scale > 1 && PANNING_KEYS),
      ...(letters.checked && LETTER_KEYS),
    };
    if (actions[keys[key]]) {
      event.preventDefault();
      actions[keys[key]]();
    } else if (SCROLLING_KEYS.includes(key) && target.matches("body, main")) {
      part(".text-view").focus({ preventScroll: true });
    }
  });
}
