// A character that the machine reads otherwise than the text: its crop, and confirming it.
import { decide } from "./deciding.js";
import { state } from "./server.js";

/**
 * @typedef {import("./types").Place} Place
 * @typedef {import("./types").Suggestion} Suggestion
 */

/**
 * @param {Place} place
 * @param {Suggestion} suggestion
 */
export function suggestionCrop({ book, volume, leaf }, { box, character }) {
  const uri = `crops/${state.delivery?.id}/${book}/${volume}/${leaf}/${box.join("-")}.jpg`;
  const alt = t("desk.crop_of", { character });
  return h("img", { class: "crop", loading: "lazy", src: siteUrl(uri), alt });
}

/**
 * It is stored as a wrong character, which a check without the machine counts too.
 * @param {Place} place
 * @param {Suggestion} suggestion
 */
export function confirmSuggestion(place, suggestion) {
  const remark = suggestion.correction ? "" : t("desk.one_too_many");
  return decide("decide", { place, acts: [{ kind: "character", ...suggestion, remark }] });
}
