"""The catalogue: a page that filters one data file, and a plain list that needs no scripts."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct

from guji.catalogue.facets import FACETS, facet_values, filing
from guji.library.related import wholes
from guji.model.content import Menu
from guji.model.imprint import imprint
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pages.render import macro_text, render
from guji.pages.strings import interface_strings
from guji.work.writer import Writer


class _Card(Struct, array_like=True):
    """One book in catalogue.js."""

    id: str
    title: str
    people: str
    edition: str
    extent: str
    cover: str
    year: int | None


def write_catalogue(
    writer: Writer, settings: Settings, books: Sequence[BookSummary], menu: Menu
) -> None:
    within = wholes(books)
    filings = [filing(book, within[book.id]) for book in books]
    part_counts = Counter(whole.id for own in within.values() for whole in own)
    cards = [
        _card(settings, book, filed.year, part_counts[book.id])
        for book, filed in zip(books, filings, strict=True)
    ]
    facets = {facet: facet_values(facet, filings) for facet in FACETS}
    writer.write_data("catalogue.js", {"books": cards, "facets": facets})
    for name in ("catalogue.html", "titles.html"):
        writer.write(name, render(settings, name, name, menu=menu, books=books))


def _card(settings: Settings, book: BookSummary, year: int | None, part_count: int) -> _Card:
    facts = imprint(book)
    if part_count and not book.is_readable:
        extent = interface_strings(settings)("part_count", count=part_count)
    else:
        extent = macro_text(settings, "parts/books.html", "extent", book)
    return _Card(
        id=book.id,
        title=book.title,
        people="　".join(facts.statements),
        edition=macro_text(settings, "parts/books.html", "edition", facts),
        extent=extent,
        cover=book.cover.thumbnail if book.cover else "",
        year=year,
    )
