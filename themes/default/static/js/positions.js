// Where the reader stopped in each book.
"use strict";

const POSITIONS = new Stored("positions", 1);
const POSITIONS_KEPT = 200;

/** @returns {NamedPlace[]} the latest first */
function readingPositions() {
  const positions = POSITIONS.read();
  return Array.isArray(positions) ? positions.filter(isNamedPlace) : [];
}

/** @param {NamedPlace} place */
function rememberPosition(place) {
  const others = readingPositions().filter(({ book }) => book !== place.book);
  POSITIONS.write([place, ...others].slice(0, POSITIONS_KEPT));
}

/**
 * Call `show` once storage can be read, and whenever the reader may have read on elsewhere.
 * @param {() => void} show
 */
function followPositions(show) {
  whenStorageIsReady(() => {
    show();
    addEventListener("pageshow", ({ persisted }) => persisted && show());
    addEventListener("storage", show);
  });
}
