// The contents beside the book, following the current leaf.
"use strict";

/** @type {PanelStarter} */
async function startContentsPanel(element, viewer, panel) {
  const { volume } = viewer;
  const tree = await loadContentsTree(element, volume.book);
  if (!tree) return;
  const { rows, parent } = tree.outline;
  const earlier = new Set(volume.volumes.slice(0, volume.number).map(({ name }) => name));
  const carriedOver = rows.map((row) => row[5] === 1 && earlier.has(row[3])).lastIndexOf(true);

  /** The first entry that begins on the leaf, else the one that runs on to it. */
  const currentEntry = () => {
    const { index, entry, marked } = viewer.state;
    const entries = volume.leaves[index].headings
      .filter(({ offset }) => marked?.index !== index || offset <= marked.offset)
      .map((heading) => heading.entry);
    if (entry >= 0) return entry;
    if (entries.length && marked?.index === index) return entries[entries.length - 1];
    if (entries.length)
      return entries.reduce((found, next) => (parent[next] === found ? next : found));
    const before = volume.leaves.slice(0, index).flatMap((leaf) => leaf.headings);
    return lastOf(before)?.entry ?? carriedOver;
  };
  const follow = () => element.offsetParent && tree.follow(currentEntry());
  viewer.watch(["index", "entry"], follow);
  element.addEventListener("shown", follow);

  tree.element.addEventListener("click", (event) => {
    const link = /** @type {HTMLElement} */ (event.target).closest("a");
    if (!link || !isPlainClick(event)) return;
    event.preventDefault();
    const entry = Number(link.parentElement?.dataset.entry);
    const [, , , volumeName, leafName] = rows[entry];
    const leaf = volumeName === volume.name && volume.find(leafName);
    if (!leaf) return location.assign(viewer.link(volumeName, leafName));
    viewer.goTo(leaf.index, leaf.index === viewer.state.index ? "adjust" : "turn", entry);
    // After a click the arrow keys should turn leaves; after Enter they stay with the tree.
    if (event.detail) part("main").focus();
    panel.fold();
  });
}
