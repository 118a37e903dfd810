// The search page: runs what the address asks for, and shows it or says why not.
"use strict";

const NAMES_AT_FIRST = 4;
const NAMES_AT_A_TIME = 50;

/** Thrown into work that a newer search has made pointless. */
class Superseded extends Error {}

const openIndex = once(() => SearchIndex.open());
const searches = remembered(2, async (/** @type {string} */ search) =>
  SearchResults.of(await openIndex(), readRequest(search)),
);

/**
 * Paging and ordering reuse the matches.
 * @param {SearchRequest} request
 */
function resultsOf(request) {
  return searches(requestString({ ...request, sort: "book", page: 1 }));
}

function showPage() {
  document.body.classList.add("shown");
  painted().then(() => document.body.classList.add("complete"));
}

/** A tab in the background paints nothing, and must not wait for that. */
function painted() {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 200);
  });
}

class SearchPage {
  constructor() {
    this.request = readRequest(location.search);
    this.turn = 0;
    this.siteTitle = document.title;
    /** @type {SearchResults | null} */
    this.shown = null;
    this.form = new SearchForm((changes) => this.go(changedSearch(this.request, changes)));
    this.sort = /** @type {HTMLSelectElement} */ (part("#search-sort"));
    this.pageBox = /** @type {HTMLInputElement} */ (part("#search-page"));
    this.listen();
    this.run();
  }

  listen() {
    addEventListener("popstate", () => {
      const asked = requestString(readRequest(location.search));
      if (asked !== requestString(this.request)) this.run();
    });
    part("main").addEventListener("click", (event) => {
      const link = /** @type {Element} */ (event.target).closest("a[href^='search.html?']");
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.go(link.getAttribute("href") ?? "");
    });
    this.sort.addEventListener("change", () => {
      this.go(changedSearch(this.request, { sort: readRequest(`sort=${this.sort.value}`).sort }));
    });
    part("#search-pager").addEventListener("submit", (event) => {
      event.preventDefault();
      this.go(changedSearch(this.request, { page: this.pageBox.valueAsNumber || 1 }));
    });
    const csv = /** @type {HTMLButtonElement} */ (part("#search-csv"));
    csv.addEventListener("click", async () => {
      if (!this.shown) return;
      csv.disabled = true;
      await downloadCsv(this.shown, this.request.sort, this.progress(this.turn)).then(
        () => this.say(""),
        (error) => this.fail(error),
      );
      csv.disabled = false;
    });
  }

  /** @param {string} address */
  go(address) {
    // Only the query changes: a host may serve this page as /search.
    history.pushState(null, "", address.slice(address.indexOf("?")));
    this.run();
  }

  /** @param {string} words */
  say(words) {
    part("#search-status").textContent = words;
  }

  /**
   * @param {number} turn
   * @returns {ReadProgress}
   */
  progress(turn) {
    let shown = -1;
    return (done, total) => {
      if (turn !== this.turn) throw new Superseded();
      const percent = Math.floor((100 * done) / total);
      if (percent !== shown) this.say(t("search_reading", { percent }));
      shown = percent;
    };
  }

  /** @param {unknown} error */
  fail(error) {
    if (error instanceof Superseded) return;
    const alert = part("#search-error");
    if (error instanceof SearchError) alert.textContent = error.message;
    else if (error instanceof DataError)
      alert.textContent = t("search_error_piece", { uri: error.uri });
    else alert.textContent = t("search_error_other", { cause: String(error) });
    alert.hidden = false;
    showPage();
    this.say("");
    this.shown = null;
    part("#search-total").removeAttribute("data-total");
    part("#search-results").hidden = true;
  }

  async run() {
    const turn = ++this.turn;
    const request = readRequest(location.search);
    this.request = request;
    this.form.showQuery(request);
    const isAsked = Boolean(request.query.trim());
    document.title = isAsked ? `${request.query} · ${this.siteTitle}` : this.siteTitle;
    part("#search-total").removeAttribute("data-total");
    part("#search-error").hidden = true;
    part("#search-help").hidden = isAsked;
    part("#search-results").setAttribute("aria-busy", "true");
    this.say(isAsked ? t("search_running") : "");
    try {
      document.querySelector("#search-places")?.remove();
      const places = await placeInstead(request);
      if (turn !== this.turn) return;
      if (isAsked && !places) await this.search(request, turn);
      else part("#search-results").hidden = true;
      if (places) {
        this.say("");
        part("#search-results").before(places);
      }
      showPage();
    } catch (error) {
      if (turn === this.turn) {
        this.turn++;
        this.fail(error);
        part("#search-help").hidden = !(error instanceof SearchError);
      }
      return this.showScope(request).catch(() => {}); // the reader can then widen a wrong scope
    }
    await painted();
    if (turn === this.turn) await this.showScope(request).catch((error) => this.fail(error));
  }

  /** @param {SearchRequest} request */
  async showScope(request) {
    const choices = await this.form.scopeChoices(request, await openIndex());
    if (request !== this.request) return;
    const focused = parts("#search-scope select").findIndex(
      (list) => list === document.activeElement,
    );
    part("#search-scope").replaceChildren(...choices);
    choices[focused]?.focus();
  }

  /**
   * @param {SearchRequest} request
   * @param {number} turn
   */
  async search(request, turn) {
    const results = await resultsOf(request);
    const { total } = results;
    const open = Number.parseInt(new URLSearchParams(location.search).get("open") ?? "");
    if (open >= 0 && open < total) {
      const [located] = await results.page(request.sort, open, open + 1, this.progress(turn));
      location.replace(steppingLink(await readHit(located), open, total, request));
      return;
    }
    const pages = Math.max(1, Math.ceil(total / HITS_PER_PAGE));
    const page = Math.min(request.page, pages);
    const from = (page - 1) * HITS_PER_PAGE;
    const hitRows = async () => {
      const located = await results.page(
        request.sort,
        from,
        from + HITS_PER_PAGE,
        this.progress(turn),
      );
      return Promise.all(located.map((hit, at) => concordanceRow(hit, from + at, total, request)));
    };
    const [rows, names] = await Promise.all([
      hitRows(),
      this.nameItems(results.names(), NAMES_AT_FIRST),
    ]);
    if (turn !== this.turn) return;

    // The counts link to searches in the order now chosen.
    results.request = request;
    if (this.shown !== results || this.sort.value !== request.sort) this.showCounts(results);
    this.shown = results;
    this.sort.value = request.sort;
    part("#search-names ul").replaceChildren(...names);
    part("#search-hits").replaceChildren(...rows);
    this.showPager(request, page, pages);
    part("#search-results").hidden = false;
    showPage();
    part("#search-results").removeAttribute("aria-busy");
    part("#search-total").setAttribute("data-total", String(total));
    this.say("");
    part("#search-announcement").textContent = part("#search-total").textContent;
    if (part("#search-total").getBoundingClientRect().top < 0)
      part("#search-total").scrollIntoView();
  }

  /**
   * Some names, and a button for more if there may be any.
   * @param {AsyncGenerator<NameRow>} names
   * @param {number} count
   * @param {NameRow} [first] already taken from `names`
   * @returns {Promise<HTMLElement[]>}
   */
  async nameItems(names, count, first) {
    const index = await openIndex();
    const items = [];
    let row = first ?? (await names.next()).value;
    for (; row && items.length < count; row = (await names.next()).value)
      items.push(nameItem(row, index));
    if (!row) return items;
    const showMore = (/** @type {Event} */ event) => {
      /** @type {HTMLButtonElement} */ (event.target).disabled = true;
      this.nameItems(names, NAMES_AT_A_TIME, row).then(
        (next) => more.replaceWith(...next),
        (error) => this.fail(error),
      );
    };
    const more = h(
      "li",
      null,
      h("button", { type: "button", class: "plain", onclick: showMore }, t("search_more")),
    );
    return [...items, more];
  }

  /** @param {SearchResults} results */
  showCounts(results) {
    showSummary(results, (changes) => this.go(changedSearch(this.request, changes)));
    part("#search-books").replaceChildren();
    painted().then(() => {
      if (this.shown === results)
        part("#search-books").replaceChildren(...bookBars(results, (error) => this.fail(error)));
    });
  }

  /**
   * @param {SearchRequest} request
   * @param {number} page
   * @param {number} pages
   */
  showPager(request, page, pages) {
    part("#search-pager").hidden = pages === 1;
    this.pageBox.value = String(page);
    this.pageBox.max = String(pages);
    part("#search-pages").textContent = `/ ${grouped(pages)}`;
    const targets = [1, page - 1, page + 1, pages];
    for (const [at, link] of parts("#search-pager a").entries()) {
      const target = targets[at];
      if (target < 1 || target > pages || target === page) link.removeAttribute("href");
      else link.setAttribute("href", changedSearch(request, { page: target }));
    }
  }
}

function startSearchPage() {
  const inline = /** @type {HTMLStyleElement | null} */ (document.querySelector("#inline-css"));
  if (inline && !inline.sheet) {
    // The host's Content-Security-Policy forbids it.
    const hrefs = ["base", "search"].map((name) => siteUrl(`static/css/${name}.css`));
    inline.replaceWith(...hrefs.map((href) => h("link", { rel: "stylesheet", href })));
  }
  new SearchPage();
}

openIndex();
if (readRequest(location.search).query) resultsOf(readRequest(location.search));
addEventListener("DOMContentLoaded", startSearchPage);
