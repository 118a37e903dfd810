// Loads a book's contents into a tree, and works its filter and buttons.
"use strict";

/**
 * @param {HTMLElement} section holds the tree and its tools
 * @param {string} book
 * @returns {Promise<ContentsTree | null>} null when the contents did not load, which it says
 */
async function loadContentsTree(section, book) {
  const status = part(".tree-status", section);
  status.textContent = t("loading");
  /** @type {ContentsRow[] | null} */
  const rows = await loadData(`books/${book}/contents.js`).catch(() => null);
  status.textContent = rows ? "" : t("contents_failed");
  if (!rows) {
    part(".tree-tools", section).hidden = true;
    return null;
  }

  const outline = new Outline(rows);
  /** @param {ContentsRow} row */
  const link = ([, , , volume, leaf]) =>
    `${encodeURIComponent(volume)}.html#${encodeURIComponent(leaf)}`;
  const readable = "readable" in section.dataset;
  const tree = new ContentsTree(part(".tree", section), outline, link, readable);

  /** @type {HTMLInputElement} */
  const field = part("input", section);
  const filter = () => {
    const terms = field.value.split(/\s+/).map(searchableText).filter(Boolean);
    const count = outline.filter(terms.map(termPattern));
    const found = count ? t("contents_matches", { count }) : t("contents_no_match");
    status.textContent = terms.length ? found : "";
    tree.element.scrollTop = 0;
    tree.refresh();
  };
  field.addEventListener("input", (event) => Reflect.get(event, "isComposing") || filter());
  field.addEventListener("compositionend", filter);
  if (field.value) filter();

  for (const button of parts("[data-open]", section)) {
    button.addEventListener("click", () => {
      outline.openTo(button.dataset.open === "all" ? Infinity : outline.leastDepth);
      tree.refresh();
    });
  }
  return tree;
}

/** @param {string} term */
function termPattern(term) {
  const points = Array.from(term, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return new RegExp(points.join(""), "iu");
}
