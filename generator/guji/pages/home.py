"""The home page: the first shelves of books, with the parts of a 丛书 under it."""

from collections import defaultdict
from collections.abc import Sequence

from guji.library.related import wholes
from guji.model.content import Menu
from guji.model.imprint import imprint
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pages.prose import prose
from guji.pages.render import render
from guji.work.writer import Writer


def write_home(
    writer: Writer,
    settings: Settings,
    books: Sequence[BookSummary],
    menu: Menu = (),
    welcome: str = "",
) -> None:
    within = wholes(books)
    parts = defaultdict(list)
    for book in books:
        for whole in within[book.id]:
            parts[whole.id].append(book)
    page = render(
        settings,
        "home.html",
        "index.html",
        menu=menu,
        welcome=prose(welcome, "index.html"),
        books=books,
        singles=[book for book in books if not within[book.id] and book.id not in parts],
        groups=[(book, parts[book.id]) for book in books if book.id in parts],
        imprint=imprint,
    )
    writer.write("index.html", page)
