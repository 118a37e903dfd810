"""The home page: every book, with the parts of a 丛书 under it."""

from collections.abc import Sequence

from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pages.imprint import imprint
from guji.pages.related import relations
from guji.pages.render import render
from guji.work.writer import Writer


def write_home(writer: Writer, settings: Settings, books: Sequence[BookSummary]) -> None:
    by_id = {book.id: book for book in books}
    related = relations(books)
    parts = {
        book.id: [
            by_id[other.id]
            for other in related[book.id]
            if other.id and (other.kind == "part" or by_id[other.id].parent == book.id)
        ]
        for book in books
    }
    grouped = {part.id for group in parts.values() for part in group}
    page = render(
        settings,
        "home.html",
        "index.html",
        books=books,
        singles=[book for book in books if book.id not in grouped and not parts[book.id]],
        groups=[(book, parts[book.id]) for book in books if parts[book.id]],
        imprint=imprint,
    )
    writer.write("index.html", page)
