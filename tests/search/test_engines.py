"""Both engines against a plain scan, on seeded random books and queries."""

import random
from urllib.parse import urlencode

import msgspec
import pytest

import guji
from guji.fulltext.query import QueryError, parse_query
from guji.model.text import searchable
from guji.pipeline import index
from plain_scan import Library

IN_BROWSER = """async (search) => {
  const request = readRequest(search);
  const results = await SearchResults.of(await SearchIndex.open(), request);
  const located = await results.page(request.sort, 0, results.total, () => {});
  const names = [];
  for await (const row of results.names()) names.push(row);
  return JSON.stringify({
    total: results.total,
    hits: await Promise.all(located.map(readHit)),
    forms: results.forms(),
    books: [...results.bookCounts()].map(([{ id, title }, count]) => ({ book: id, title, count })),
    names_total: results.namesTotal,
    names,
  });
}"""


@pytest.fixture(scope="module", params=[(1, 12, 150), (2, 8, 150), (3, 140, 15)], ids=str)
def library(request, tmp_path_factory):
    """Small segments, and in the last library volumes of more than one chunk."""
    seed, leaves, cases = request.param
    root = tmp_path_factory.mktemp("random")
    library = Library(root / "source", seed, leaves=leaves)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(index, "SEGMENT_LEAVES", 150)
        assert not guji.build(root / "source", root / "site").findings
    return root / "site", library, [library.random_case() for _ in range(cases)]


def test_the_command_line_engine_agrees_with_a_plain_scan(library):
    site, books, cases = library
    found = 0
    for clauses, query, options in cases:
        rows, forms = books.scan(clauses, **options)
        result = guji.search(query, site, **options)
        hits = [{name: getattr(hit, name) for name in row} for hit, row in zip(result.hits, rows)]  # noqa: B905
        assert (result.total, hits) == (len(rows), rows), (query, options)
        assert {form.form: form.count for form in result.forms if form.on} == forms, query
        found += bool(rows)
    assert found > len(cases) / 4


def test_the_browser_engine_gives_identical_results(library, page, open_site):
    site, _, cases = library
    page.goto(open_site(site) + "search.html")
    for _, query, options in cases:
        address = {
            "q": query,
            "exact": int(options["exact"]),
            "in": options["within"],
            "book": options["books"],
            **{name: options[name] for name in ("volume", "without", "sort")},
        }
        expected = msgspec.json.decode(msgspec.json.encode(guji.search(query, site, **options)))
        found = msgspec.json.decode(page.evaluate(IN_BROWSER, urlencode(address, doseq=True)))
        assert found == expected, (query, options)


def test_any_page_of_hits_is_that_slice_of_all_hits(library):
    site = library[0]
    everything = guji.search("之", site).hits
    for offset in (0, 1, len(everything) // 2, len(everything) - 1, len(everything) + 5):
        assert (
            guji.search("之", site, offset=offset, limit=7).hits == everything[offset : offset + 7]
        )


def test_both_parsers_read_or_refuse_any_query_alike(sample_site, page):
    rng = random.Random(7)
    words = [
        *'天下𠀀 　 -－|｜?？"“”，*()5a/',
        "OR",
        "ＯＲ",
        "AND",
        "NOT",
        "NEAR",
        "NEAR/3",
        "BEFORE/2000",
    ]
    words += ["天", "下 ", " 太平 "] * 6
    queries = ["".join(rng.choices(words, k=rng.randint(0, 7))) for _ in range(3000)] + ["天" * 201]

    def parsed(query):
        try:
            clauses = parse_query(query, searchable)
        except QueryError as error:
            return error.code
        return [{"atoms": [a._asdict() for a in c.atoms], "excluded": c.excluded} for c in clauses]

    page.goto((sample_site / "search.html").as_uri())
    script = "all => all.map(q => { try { return parseQuery(q) } catch (e) { return e.code } })"
    outcomes = page.evaluate(script, queries)
    assert dict(zip(queries, outcomes, strict=True)) == {query: parsed(query) for query in queries}
    assert len({outcome for outcome in outcomes if isinstance(outcome, str)}) == 11
