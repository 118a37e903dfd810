// The address holds the whole query.
"use strict";

const HITS_PER_PAGE = 20;

/**
 * @typedef {{query: string, exact: boolean, fuzzy: number, books: string[], subject: string,
 *   volume: string, entry: number, within: "both" | "main" | "notes", machine: boolean,
 *   without: string[], sort: "book" | "date" | "left" | "right", page: number}} SearchRequest
 */

/**
 * @param {string} search an address's query string
 * @returns {SearchRequest}
 */
function readRequest(search) {
  const given = new URLSearchParams(search);
  const count = (/** @type {string} */ name) =>
    Math.max(0, Number.parseInt(given.get(name) ?? "") || 0);
  return {
    query: given.get("q") ?? "",
    exact: !["0", "", null].includes(given.get("exact")),
    fuzzy: count("fuzzy"),
    books: given.getAll("book").filter(Boolean),
    subject: given.get("class") ?? "",
    volume: given.get("volume") ?? "",
    entry: count("entry"),
    within: /** @type {const} */ (["main", "notes"]).find((v) => v === given.get("in")) ?? "both",
    machine: given.get("machine") !== "0",
    without: count("fuzzy") ? [] : [...new Set(given.getAll("without"))],
    sort:
      /** @type {const} */ (["date", "left", "right"]).find((v) => v === given.get("sort")) ??
      "book",
    page: count("page") || 1,
  };
}

/**
 * The query string, without what is the default.
 * @param {SearchRequest} request
 */
function requestString(request) {
  const pairs = [
    ["q", request.query],
    ["exact", request.exact ? "1" : ""],
    ["fuzzy", String(request.fuzzy || "")],
    ["class", request.subject],
    ...request.books.map((book) => ["book", book]),
    ["volume", request.volume],
    ["entry", String(request.entry || "")],
    ["in", request.within === "both" ? "" : request.within],
    ["machine", request.machine ? "" : "0"],
    ...request.without.map((form) => ["without", form]),
    ["sort", request.sort === "book" ? "" : request.sort],
    ["page", request.page > 1 ? String(request.page) : ""],
  ];
  return new URLSearchParams(pairs.filter(([, value]) => value)).toString();
}

/**
 * The address of the same search with some things changed, from its first page.
 * @param {SearchRequest} request
 * @param {Partial<SearchRequest>} changes
 */
function changedSearch(request, changes) {
  return `search.html?${requestString({ ...request, page: 1, ...changes })}`;
}

/**
 * A hit's link, with what the viewer needs to step to the hits before and after it.
 * @param {Hit} hit
 * @param {number} rank
 * @param {number} total
 * @param {SearchRequest} request
 */
function steppingLink(hit, rank, total, request) {
  const from = requestString({ ...request, page: Math.floor(rank / HITS_PER_PAGE) + 1 });
  return hit.link.replace(
    "#",
    () => `&from=${encodeURIComponent(from)}&hit=${rank}&hits=${total}#`,
  );
}

/** @param {number} count */
function grouped(count) {
  // Not toLocaleString, whose first call loads locale data.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
