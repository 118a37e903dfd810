// What can be done with selected text, in any view: search, copy, cite, bookmark.
"use strict";

/** As QUERY_CHARACTERS in limits.py. */
const LONGEST_SELECTION_QUERY = 200;

/**
 * @param {HTMLElement} menu
 * @param {Viewer} viewer
 * @param {View[]} views
 * @param {Bookmarks} bookmarks
 * @returns {() => void} cites the selection, or else the current leaf
 */
function startSelectionMenu(menu, viewer, views, bookmarks) {
  const { volume } = viewer;
  const selectedRange = () => {
    const selection = getSelection();
    return selection && !selection.isCollapsed ? selection.getRangeAt(0) : null;
  };
  const selected = () => {
    const range = selectedRange();
    const found = range ? views.map((view) => view.selected(range)) : [];
    return found.find((characters) => characters.length) ?? [];
  };

  let pressed = false;
  const place = () => {
    const range = selectedRange();
    menu.hidden = pressed || !range || !passageOf(selected());
    if (!range || menu.hidden) return;
    const { left, width, top, bottom } = range.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = menu;
    // Below the selection, since a phone puts its own menu above.
    const below = bottom + 14 + offsetHeight < innerHeight;
    /** @type {(at: number, most: number) => string} */
    const within = (at, most) => `${Math.max(Math.min(at, most - 8), 8)}px`;
    menu.style.left = within(left + (width - offsetWidth) / 2, innerWidth - offsetWidth);
    menu.style.top = within(below ? bottom + 14 : top - offsetHeight - 8, innerHeight - offsetHeight);
  };
  let timer = 0;
  const placeSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(place, 80);
  };
  document.addEventListener("selectionchange", placeSoon);
  addEventListener("scroll", placeSoon, true);
  viewer.watch(["index", "zoom", "view"], placeSoon);
  for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
    addEventListener(type, ({ target }) => {
      pressed = type === "pointerdown" && !menu.contains(/** @type {Node} */ (target));
      placeSoon();
    });
  }

  // The browser's own copy would lose the notes' brackets and take in the leaves' names.
  document.addEventListener("copy", (event) => {
    const text = plainText(selected());
    if (!text) return;
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  });

  /** @type {Record<string, () => void>} */
  const actions = {
    search: () => {
      const query = new URLSearchParams({ q: selectionQuery(selected()) });
      location.assign(`${siteUrl("search.html")}?${query}`);
    },
    copy: () => say(copySelection()),
    cite: () => {
      showCitations(volume, viewer.state.index, selected());
      getSelection()?.removeAllRanges();
    },
    bookmark: () => {
      const passage = passageOf(selected());
      if (passage && bookmarks.add([bookmarkAt(volume, passage.index, passage)])) {
        say(t("bookmark_added"));
      }
    },
  };
  menu.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the selection
  for (const button of parts("[data-selection]", menu)) {
    button.addEventListener("click", actions[button.dataset.selection ?? ""]);
  }
  return actions.cite;
}

/**
 * A query that finds the selection. No match joins main text and a note or crosses a remark,
 * so it is the main text if there is any, up to the first remark.
 * @param {LeafCharacter[]} characters
 */
function selectionQuery(characters) {
  const note = characters.every((character) => character.note || character.offset < 0);
  const stream = characters.filter((character) => character.note === note);
  const text = stream.map(({ text }) => (text.startsWith("[=") ? " " : searchableText(text)));
  const [phrase] = text.join("").trim().split(" ");
  return Array.from(phrase).slice(0, LONGEST_SELECTION_QUERY).join("");
}
