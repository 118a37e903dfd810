// The volume's text as one scroll. Turning a leaf scrolls it, and scrolling it turns the leaf.
"use strict";

/** The leaf this far down the pane is the one being read. */
const READING_LINE = 0.25;

/** @implements {View} */
class TextView {
  /** Where this view last scrolled to, to tell that from the reader's scrolling. */
  #placed = 0;
  #width = 0;

  /**
   * @param {HTMLElement} element
   * @param {Viewer} viewer
   */
  constructor(element, viewer) {
    this.element = element;
    this.viewer = viewer;
    viewer.watch(["marked"], ({ marked }) => this.#mark(marked));
    viewer.watch(["index", "spread", "view", "marked", "entry"], (_, cause) => {
      for (const leaf of parts("section.current", element)) leaf.classList.remove("current");
      for (const leaf of viewer.opening()) leaf.element.classList.add("current");
      if (cause !== "scroll") this.#place();
    });
    element.addEventListener("scroll", () => this.#scrolled());
    new ResizeObserver(() => this.#resized()).observe(element);
    // The browser scrolls to the address's leaf by itself until the page has loaded.
    addEventListener("load", () => this.#place());
  }

  /** @param {Range} range */
  selected(range) {
    return this.viewer.volume.leaves
      .filter((leaf) => leaf.element.offsetParent && range.intersectsNode(leaf.element))
      .flatMap(leafCharacters)
      .filter(
        ({ node, start, end }) =>
          range.isPointInRange(node, start) && range.isPointInRange(node, end),
      );
  }

  #place() {
    const { element } = this;
    const { index, marked, entry } = this.viewer.state;
    const leaf = this.viewer.volume.leaves[index];
    const heading = leaf.headings.find((each) => each.entry === entry);
    element.scrollTop = leaf.element.offsetTop;
    const offset = heading?.offset ?? (marked?.index === index ? marked.offset : -1);
    const character = offset >= 0 && leafCharacters(leaf).find((each) => each.offset === offset);
    if (character) {
      const below = textRange(character).getBoundingClientRect().bottom;
      const depth = below - element.getBoundingClientRect().top;
      if (depth > element.clientHeight * 0.8) element.scrollTop += depth - element.clientHeight / 2;
    }
    this.#placed = element.scrollTop;
  }

  /** @returns {boolean} whether the text has been laid out anew, and so was placed again */
  #resized() {
    if (this.#width === this.element.clientWidth) return false;
    this.#width = this.element.clientWidth;
    this.#place();
    return true;
  }

  #scrolled() {
    const { scrollTop, clientHeight } = this.element;
    if (this.#resized() || !clientHeight || Math.abs(scrollTop - this.#placed) < 2) return;
    this.#placed = -Infinity;
    const line = scrollTop + Math.min(clientHeight * READING_LINE, scrollTop);
    const { leaves } = this.viewer.volume;
    const below = leaves.findIndex((leaf) => leaf.element.offsetTop > line);
    const index = below < 0 ? leaves.length - 1 : Math.max(below - 1, 0);
    if (index !== this.viewer.state.index) this.viewer.goTo(index, "scroll");
  }

  /** @param {Passage | null} passage */
  #mark(passage) {
    for (const mark of parts("mark", this.element)) {
      const parent = mark.parentElement;
      mark.replaceWith(...mark.childNodes);
      parent?.normalize();
    }
    if (!passage) return;
    /** @type {Map<Node, LeafCharacter>} the marked stretch of each text node */
    const stretches = new Map();
    for (const character of passageCharacters(this.viewer.volume, passage)) {
      const { node, start, end } = character;
      if (end) stretches.set(node, { ...character, start: stretches.get(node)?.start ?? start });
    }
    for (const stretch of stretches.values()) textRange(stretch).surroundContents(h("mark"));
  }
}

/** @param {LeafCharacter} character */
function textRange({ node, start, end }) {
  const range = new Range();
  range.setStart(node, start);
  range.setEnd(node, end);
  return range;
}
