// Pointing at a character in the scan, the layout or the text marks it in the others.
"use strict";

/** @param {Viewer} viewer */
function startPointing(viewer) {
  const { leaves } = viewer.volume;
  let pointed = "";

  /** @param {PointerEvent} event */
  const characterAt = ({ target, clientX, clientY }) => {
    if (!(target instanceof Element)) return "";
    const placed = target.closest("[data-at]")?.getAttribute("data-at");
    const leaf =
      target.closest(".leaves p") && leaves.find(({ element }) => element.contains(target));
    if (placed || !leaf) return placed ?? "";
    const under = leafCharacters(leaf).find((character) => {
      if (character.offset < 0 || character.node.parentElement !== target) return false;
      const { left, top, right, bottom } = textRange(character).getBoundingClientRect();
      return left <= clientX && clientX < right && top <= clientY && clientY < bottom;
    });
    return under ? `${leaf.index},${under.offset}` : "";
  };

  part(".panes").addEventListener("pointermove", (event) => {
    const at = viewer.showsScan && !event.buttons ? characterAt(event) : "";
    if (at === pointed) return;
    pointed = at;
    for (const element of parts(".pointed")) element.classList.remove("pointed");
    for (const element of parts(`[data-at="${at}"]`)) element.classList.add("pointed");
    if (!("highlights" in CSS) || typeof Highlight === "undefined") return;
    const [index, offset] = at.split(",").map(Number);
    const character = at && leafCharacters(leaves[index]).find((each) => each.offset === offset);
    if (character) CSS.highlights.set("pointed", new Highlight(textRange(character)));
    else CSS.highlights.delete("pointed");
  });
}
