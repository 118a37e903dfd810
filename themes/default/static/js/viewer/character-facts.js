// What the site knows of one character. Each file is loaded when it is first needed.
"use strict";

/** As in pages/characters.py. */
const READING_FILES = 8;
const DICTIONARIES_FORMAT = 1;

/**
 * `pieces` has the headwords of each file, by its URI.
 * @typedef {{title: string, columns: string[], pieces: Record<string, string>}} Dictionary
 * @typedef {{headword: string, cells: string[]}} DictionaryEntry
 */

/** @type {Map<string, Promise<any>>} */
const characterFiles = new Map();

/** @param {string} uri */
function loadCharacterFile(uri) {
  const file = characterFiles.get(uri) ?? loadData(uri);
  characterFiles.set(uri, file);
  file.catch(() => characterFiles.delete(uri));
  return file;
}

/**
 * @param {string} character
 * @returns {Promise<string[]>} in pinyin, the usual one first
 */
async function readingsOf(character) {
  const number = (character.codePointAt(0) ?? 0) % READING_FILES;
  const readings = await loadCharacterFile(`static/characters/readings-${number}.js`);
  return readings[character]?.split(",") ?? [];
}

/** @returns {Promise<Dictionary[]>} */
async function siteDictionaries() {
  const uri = "dictionaries/index.js";
  const { format, dictionaries } = await loadCharacterFile(uri);
  if (format !== DICTIONARIES_FORMAT) throw new DataError(uri);
  return dictionaries;
}

/**
 * @param {Dictionary} dictionary
 * @param {string[]} forms
 * @returns {Promise<DictionaryEntry[]>} in the order of the forms
 */
async function entriesOf({ pieces }, forms) {
  /** @param {string} headword */
  const entriesUnder = async (headword) => {
    const uri = Object.keys(pieces).find((each) => pieces[each].includes(headword));
    /** @type {string[][]} */
    const rows = uri ? (await loadCharacterFile(uri))[headword] : [];
    return rows.map((cells) => ({ headword, cells }));
  };
  return (await Promise.all(forms.map(entriesUnder))).flat();
}
