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
  const filter = async () => {
    const typed = field.value;
    const terms = typed.split(/\s+/).map(searchableText).filter(Boolean);
    const patterns = await Promise.all(terms.map(termPattern));
    if (typed !== field.value) return;
    const count = outline.filter(patterns);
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
