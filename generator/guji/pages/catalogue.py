"""The catalogue: a page that filters one data file, and a plain list for readers without scripts."""

from collections import Counter
from collections.abc import Sequence

from guji.catalogue.facets import FACETS, facet_values, filing
from guji.library.related import wholes
from guji.model.content import Menu
from guji.model.imprint import imprint
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pages.render import macros, render
from guji.pages.strings import interface_strings
from guji.work.writer import Writer


def write_catalogue(
    writer: Writer, settings: Settings, books: Sequence[BookSummary], menu: Menu
) -> None:
    within = wholes(books)
    filings = [filing(book, within[book.id]) for book in books]
    words = macros(settings, "parts/books.html")
    parts = Counter(whole.id for own in within.values() for whole in own)
    rows = []
    for book, filed in zip(books, filings, strict=True):
        facts = imprint(book)
        extent = words.extent(book).striptags()
        if parts[book.id] and not book.is_readable:
            extent = interface_strings(settings)("part_count", count=parts[book.id])
        lines = (words.edition(facts).striptags(), extent)
        cover = book.cover.thumbnail if book.cover else ""
        rows.append((book.id, book.title, "　".join(facts.statements), *lines, cover, filed.year))
    facets = {facet: facet_values(facet, filings) for facet in FACETS}
    writer.write_data("catalogue.js", {"books": rows, "facets": facets})
    for name in ("catalogue.html", "titles.html"):
        writer.write(name, render(settings, name, name, menu=menu, books=books))
