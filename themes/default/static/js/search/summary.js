// What stands above the hits: the total, the written forms, and how close the hits must be.
"use strict";

const FORMS_AT_FIRST = 12;

/** @typedef {(changes: Partial<SearchRequest>) => void} ChangeSearch */

/**
 * @param {SearchResults} results
 * @param {ChangeSearch} change
 */
function showSummary(results, change) {
  const { total, request } = results;
  const books = results.bookCounts().size;
  const counts = { count: total === 1 ? 1 : grouped(total), books: grouped(books) };
  part("#search-total").textContent = t(total ? "search_total" : "search_none", counts);
  part("#search-results").classList.toggle("no-hits", !total);
  part("#search-advice").replaceChildren(...(total ? [] : adviceForNoHits(request)));
  part("#search-names").hidden = !results.namesTotal;
  part("#search-names small").textContent = grouped(results.namesTotal);
  showCloseness(request, change);
  if (request.fuzzy) showDistances(results);
  else showForms(results, change);
}

/** @param {SearchRequest} request */
function adviceForNoHits(request) {
  let advice = t(request.fuzzy ? "search_try_shorter" : "search_try_less");
  if (request.exact) advice = t("search_try_variants");
  const fuzzy = Math.max(request.fuzzy + 1, suggestedEdits(request.query));
  if (fuzzy > editsAllowed(request.query)) return [advice];
  const href = changedSearch(request, { fuzzy, without: [] });
  return [h("a", { id: "search-similar", href }, t("search_similar", { count: fuzzy })), advice];
}

/**
 * The list of how many characters may differ, for a query that allows any to.
 * @param {SearchRequest} request
 * @param {ChangeSearch} change
 */
function showCloseness(request, change) {
  const earlier = document.querySelector("#search-fuzzy");
  const hadFocus = earlier === document.activeElement;
  earlier?.remove();
  const most = editsAllowed(request.query);
  if (!most) return;
  const onchange = () => change({ fuzzy: list.selectedIndex, without: [] });
  const list = h("select", { id: "search-fuzzy", "aria-label": t("search_fuzzy"), onchange });
  list.append(new Option(t("search_fuzzy_off"), "0"));
  for (let count = 1; count <= most; count++) {
    list.append(new Option(t("search_fuzzy_within", { count }), String(count)));
  }
  list.selectedIndex = request.fuzzy;
  part("#search-sort").before(list);
  if (hadFocus) list.focus();
}

/** @param {number} distance */
function distanceWords(distance) {
  return distance ? t("search_distance", { count: distance }) : t("search_distance_none");
}

/** @param {SearchResults} results */
function showDistances({ distances, total }) {
  const items = distances.map((count, distance) =>
    h("span", { class: "distance" }, distanceWords(distance), h("b", null, grouped(count))),
  );
  part("#search-forms").hidden = !total;
  part("#search-forms-label").textContent = t("search_distances");
  part("#search-forms div").replaceChildren(...items);
}

/**
 * @param {SearchResults} results
 * @param {ChangeSearch} change
 */
function showForms(results, change) {
  const { without } = results.request;
  const labels = results.forms().map(({ form, count, on }) => {
    const toggled = on ? [...without, form] : without.filter((other) => other !== form);
    const onchange = () => change({ without: toggled });
    const box = h("input", { type: "checkbox", checked: on, value: form, onchange });
    return h(
      "label",
      null,
      box,
      h("span", { lang: "zh-Hant" }, form),
      h("b", null, grouped(count)),
    );
  });
  const focused = document.querySelector("#search-forms input:focus")?.getAttribute("value");
  const onclick = () => more.replaceWith(...labels.slice(FORMS_AT_FIRST));
  const more = h("button", { type: "button", class: "plain", onclick }, t("search_more"));
  const showsAll = labels.length <= FORMS_AT_FIRST || without.length > 0;
  const shown = showsAll ? labels : [...labels.slice(0, FORMS_AT_FIRST), more];
  part("#search-forms").hidden = !labels.length;
  part("#search-forms-label").textContent = t("search_forms");
  part("#search-forms div").replaceChildren(...shown);
  parts("#search-forms input")
    .find((box) => box.getAttribute("value") === focused)
    ?.focus();
}
