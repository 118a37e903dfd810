// The leaf rebuilt from its 版式 XML, beside the scan or over it.
"use strict";

/** @implements {View} */
class LayoutView {
  /** @type {{uri: string, leaves: Promise<Record<string, string | null>>}[]} */
  #loaded = [];
  #turn = 0;

  /**
   * @param {HTMLElement} element
   * @param {Viewer} viewer
   * @param {ScanView | null} scans
   */
  constructor(element, viewer, scans) {
    this.viewer = viewer;
    this.scans = scans;
    this.ownStage = part(".stage", element);
    this.sheet = part(".sheet", element);
    const camera = new Camera(this.ownStage, this.sheet, viewer);
    this.camera = camera;
    viewer.watch(["index", "spread", "view", "marked"], () => this.#show());
    viewer.watch(["zoom", "rotate"], () => camera.draw());
    const resizes = new ResizeObserver(() => camera.draw());
    for (const stage of parts(".stage")) resizes.observe(stage);
    // Dragging selects text here, so the wheel moves the leaf.
    const wheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      if (event.ctrlKey || !camera.enlarged) camera.zoomBy(Math.exp(-event.deltaY / 400), event);
      else camera.pan(-event.deltaX, -event.deltaY);
    };
    this.ownStage.addEventListener("wheel", wheel, { passive: false });
    for (const slider of parts("input", element)) {
      const apply = () =>
        this.sheet.style.setProperty("--opacity", /** @type {HTMLInputElement} */ (slider).value);
      slider.addEventListener("input", apply);
    }
    this.actions = {
      zoomIn: () => camera.zoomBy(ZOOM_STEP),
      zoomOut: () => camera.zoomBy(1 / ZOOM_STEP),
      fit: () => viewer.update({ zoom: FITTED }),
      overlay: () => this.#overlay(),
      print: () => this.#print(),
    };
  }

  /** @param {Range} range */
  selected(range) {
    return placedCharacters(this.viewer.volume, parts("[data-at]", this.sheet), range);
  }

  /** @param {VolumeLeaf} leaf */
  async #drawing(leaf) {
    const uri = this.viewer.volume.layoutUris[leaf.index];
    const file = this.#loaded.find((each) => each.uri === uri) ?? { uri, leaves: loadData(uri) };
    this.#loaded = [file, ...this.#loaded.filter((each) => each !== file)].slice(0, 3);
    const holder = h("div", { class: "rebuilt" });
    try {
      const svg = (await file.leaves)[leaf.name];
      // The build escaped the source's text.
      if (svg) holder.innerHTML = svg;
      else if (leaf.lost.includes("text")) holder.append(h("p", { class: "gap" }, t("text_lost")));
      else holder.append(h("p", { class: "absent" }, t("no_layout")));
    } catch {
      this.#loaded = [];
      holder.append(h("p", { class: "gap" }, t("layout_failed")));
    }
    return holder;
  }

  async #show() {
    const turn = ++this.#turn;
    const { volume, state } = this.viewer;
    const leaves = state.view === "layout" ? this.viewer.opening() : [];
    const holders = await Promise.all(leaves.map((leaf) => this.#drawing(leaf)));
    if (turn !== this.#turn) return;
    const marked = state.marked ? passageCharacters(volume, state.marked) : [];
    const hits = new Set(marked.map(({ index, offset }) => `${index},${offset}`));
    this.camera.aspect = 0;
    for (const [at, holder] of holders.entries()) {
      const box = holder.querySelector("svg")?.viewBox.baseVal;
      const aspect = box ? box.width / box.height : USUAL_ASPECT;
      holder.style.flexGrow = String(aspect * 100);
      this.camera.aspect += aspect;
      for (const character of parts("[data-offset]", holder)) {
        character.dataset.at = `${leaves[at].index},${character.dataset.offset}`;
        character.classList.toggle("hit", hits.has(character.dataset.at));
      }
    }
    this.sheet.replaceChildren(...holders);
    if (holders.length) this.camera.draw();
  }

  #overlay() {
    const isOver = document.body.classList.toggle("overlaid");
    showPressed("overlay", isOver);
    this.camera.stage = isOver && this.scans ? this.scans.camera.stage : this.ownStage;
    this.camera.stage.append(this.sheet);
    this.camera.draw();
  }

  async #print() {
    say(t("loading"));
    const sheets = h("div", { class: "print-sheets" });
    for (const leaf of this.viewer.volume.leaves) sheets.append(await this.#drawing(leaf));
    const pictures = parts("image", sheets).map((image) =>
      h("img", { src: image.getAttribute("href") }),
    );
    await Promise.allSettled(pictures.map((picture) => picture.decode()));
    document.querySelector(".print-sheets")?.remove();
    document.body.append(sheets);
    document.body.classList.add("printing-layout");
    const restore = () => {
      sheets.remove();
      document.body.classList.remove("printing-layout");
    };
    addEventListener("afterprint", restore, { once: true });
    print();
  }
}
