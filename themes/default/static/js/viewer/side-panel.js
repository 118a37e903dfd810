// The panel beside the book. A tab is filled when it is first shown.
"use strict";

/** @typedef {(element: HTMLElement, viewer: Viewer, panel: SidePanel) => any} PanelStarter */

class SidePanel {
  /** On a narrower screen the panel covers the book. As in viewer.css. */
  #beside = matchMedia("(min-width: 60rem)");
  #choice = new Stored("side-panel", 1);
  /** @type {Set<string>} */
  #started = new Set();

  /**
   * @param {HTMLElement} element
   * @param {Viewer} viewer
   * @param {Record<string, PanelStarter>} starters by tab
   */
  constructor(element, viewer, starters) {
    this.element = element;
    this.viewer = viewer;
    this.starters = starters;
    const buttons = parts("[data-tab]", element);
    const tabs = buttons.map((button) => button.dataset.tab ?? "");
    const { tab, open = true } = this.#choice.read() ?? {};
    this.tab = tabs.find((name) => name === tab) ?? tabs[0];
    buttons.forEach((button, number) => {
      button.addEventListener("click", () => {
        this.tab = tabs[number];
        this.#choose(true);
      });
    });
    this.#show(open && this.#beside.matches);
    this.#beside.addEventListener("change", () => this.fold());
  }

  toggle() {
    this.#choose(Boolean(this.element.hidden));
  }

  /** Get out of the way, if the panel covers the book. */
  fold() {
    if (this.#beside.matches || this.element.hidden) return;
    this.#show(false);
  }

  /** @param {boolean} open */
  #choose(open) {
    if (this.#beside.matches) this.#choice.write({ tab: this.tab, open });
    this.#show(open);
  }

  /** @param {boolean} open */
  #show(open) {
    if (!open && this.element.contains(document.activeElement)) part("main").focus();
    this.element.hidden = !open;
    showPressed("panel", open);
    for (const button of parts("[data-tab]", this.element)) {
      button.setAttribute("aria-pressed", String(button.dataset.tab === this.tab));
    }
    for (const body of parts("[data-panel]", this.element)) {
      body.hidden = body.dataset.panel !== this.tab;
      if (body.hidden || !open) continue;
      if (this.#started.has(this.tab)) body.dispatchEvent(new Event("shown"));
      else this.starters[this.tab](body, this.viewer, this);
      this.#started.add(this.tab);
    }
  }
}
