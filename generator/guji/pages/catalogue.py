"""The catalogue: a page that filters one data file, and a plain list for readers without scripts."""

from collections.abc import Sequence

from guji.catalogue.facets import FACETS, facet_values, filing
from guji.model.content import Menu
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pages.imprint import imprint
from guji.pages.related import wholes
from guji.pages.render import macros, render
from guji.work.writer import Writer


def write_catalogue(
    writer: Writer, settings: Settings, books: Sequence[BookSummary], menu: Menu
) -> None:
    within = wholes(books)
    filings = [filing(book, within[book.id]) for book in books]
    words = macros(settings, "parts/books.html")
    rows = []
    for book, filed in zip(books, filings, strict=True):
        facts = imprint(book)
        lines = (words.edition(facts).striptags(), words.extent(book).striptags())
        cover = book.cover.thumbnail if book.cover else ""
        rows.append((book.id, book.title, "　".join(facts.statements), *lines, cover, filed.year))
    facets = {facet: facet_values(facet, filings) for facet in FACETS}
    writer.write_data("catalogue.js", {"books": rows, "facets": facets})
    for name in ("catalogue.html", "titles.html"):
        writer.write(name, render(settings, name, name, menu=menu, books=books))
