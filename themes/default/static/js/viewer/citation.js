// Citations of a leaf or a passage, and the dialog that offers them.
"use strict";

/**
 * @typedef {object} Cited
 * @property {Imprint} imprint
 * @property {string} trail the contents titles above it
 * @property {string} volume
 * @property {string} leaves
 * @property {string} link
 */

/** @type {(separator: string, ...pieces: string[]) => string} */
const joinPresent = (separator, ...pieces) => pieces.filter(Boolean).join(separator);

/**
 * @param {Volume} volume
 * @param {number} index of the leaf
 * @param {LeafCharacter[]} characters none to cite the whole leaf
 * @returns {Cited}
 */
function citedAt(volume, index, characters) {
  const passage = passageOf(characters);
  const first = passage?.index ?? index;
  const last = lastOf(characters.filter(({ offset }) => offset >= 0))?.index ?? first;
  const names = [...new Set([first, last])].map((at) => shortName(volume.leaves[at].name));
  const query = passage ? `passage=${passage.offset},${passage.length}` : "";
  const root = SITE.baseUrl ? SITE.baseUrl.replace(/\/?$/, "/") : SITE_ROOT;
  return {
    imprint: volume.imprint,
    trail: volume.trail(first, passage?.offset ?? 0),
    volume: volume.volumes[volume.number].title,
    leaves: t("leaf_number", { leaf: names.join("-") }),
    link: placeUrl(volume.place(first), query, root),
  };
}

/** @param {Imprint} imprint */
function citedHolding({ holder, call_number: number }) {
  return [holder && t("cite_holder", { holder }), number && t("cite_call_number", { number })];
}

/**
 * GB/T 7714, as a monograph read online. The standard has no place for the holder, which goes
 * with the edition.
 * @param {Cited} cited
 * @param {Date} today
 */
function standardCitation({ imprint, trail, volume, leaves, link }, today) {
  const { authors, year, reign } = imprint;
  const people = joinPresent(", ", ...authors.slice(0, 3), authors[3] && t("cite_others"));
  const title = joinPresent(": ", imprint.title.replaceAll("：", ": "), trail);
  const edition = joinPresent(", ", imprint.edition, ...citedHolding(imprint));
  const date = year && reign ? `${year}(${reign})` : year || reign || t("cite_no_date");
  const place = imprint.place || t("cite_no_place");
  const publisher = imprint.publisher || t("cite_no_publisher");
  const read = [today.getFullYear(), today.getMonth() + 1, today.getDate()]
    .map((number) => String(number).padStart(2, "0"))
    .join("-");
  const publication = `${place}: ${publisher}, ${date}: ${volume}, ${leaves}[${read}]`;
  return `${joinPresent(". ", people, `${title}[M/OL]`, edition, publication, link)}.`;
}

/**
 * As a footnote in the humanities gives it.
 * @param {Cited} cited
 */
function plainCitation({ imprint, trail, volume, leaves, link }) {
  const people = imprint.statements.join(t("cite_people_separator"));
  const work = t("cite_work", { title: imprint.title, trail }).trim();
  const { reign, year, publisher } = imprint;
  const edition = joinPresent(" ", reign || year, publisher, imprint.edition);
  const facts = joinPresent(t("cite_separator"), work, edition, ...citedHolding(imprint), volume, leaves);
  return t("cite_sentence", { citation: (people && t("cite_people", { people })) + facts, link });
}

/**
 * @param {Volume} volume
 * @param {number} index
 * @param {LeafCharacter[]} characters
 */
function showCitations(volume, index, characters) {
  const cited = citedAt(volume, index, characters);
  const text = plainText(characters);
  const quotation = text && t("cite_quotation", { text });
  /** @type {Record<string, string>} */
  const forms = {
    standard: joinPresent("\n", quotation, standardCitation(cited, new Date())),
    plain: joinPresent("\n", quotation, plainCitation(cited)),
    link: cited.link,
  };
  /** @type {HTMLDialogElement} */
  const dialog = part("dialog.citation");
  const status = part("[role=status]", dialog);
  status.textContent = "";
  for (const form of parts("[data-form]", dialog)) {
    const words = part("p", form);
    words.textContent = forms[form.dataset.form ?? ""];
    part("button", form).onclick = () => {
      getSelection()?.selectAllChildren(words);
      status.textContent = copySelection();
    };
  }
  openDialog(dialog);
}

/**
 * The newer clipboard interface is missing on plain HTTP, as on a reading room's server.
 * @returns {string} how it went, in words
 */
function copySelection() {
  return t(document.execCommand("copy") ? "copied" : "copy_failed");
}
