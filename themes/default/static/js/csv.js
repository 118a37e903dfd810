// A line of CSV that Excel opens correctly.
"use strict";

/**
 * Excel takes these cells neither for formulas nor for numbers.
 * @param {string[]} cells
 */
function csvLine(cells) {
  const asText = (/** @type {string} */ cell) => {
    if (/^\s*[=+\-@＝＋－＠]/.test(cell)) return `'${cell}`;
    return /^[0-9]+([eE][0-9]+)?$/.test(cell) ? `${cell}\t` : cell;
  };
  return `${cells.map((cell) => `"${asText(cell).replaceAll('"', '""')}"`).join(",")}\r\n`;
}
