"""Tasks for what stands in front of the volumes: assets, book pages, home and search page."""

from collections.abc import Iterator, Sequence

from guji.model.addresses import book_uri
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pages.assets import write_assets
from guji.pages.book import Related, relations, write_book
from guji.pages.home import write_home
from guji.pages.render import render
from guji.work.task import Task
from guji.work.writer import Writer


class AssetsTask(Task[None], frozen=True):
    settings: Settings

    def run(self, writer: Writer) -> None:
        write_assets(writer, self.settings)


class BookPageTask(Task[None], frozen=True):
    settings: Settings
    book: BookSummary
    related: tuple[Related, ...]

    @property
    def key(self) -> str:
        return book_uri(self.book.id)

    def run(self, writer: Writer) -> None:
        write_book(writer, self.settings, self.book, self.related)


class HomeTask(Task[None], frozen=True):
    settings: Settings
    books: tuple[BookSummary, ...]

    def run(self, writer: Writer) -> None:
        writer.write("search.html", render(self.settings, "search.html", "search.html"))
        write_home(writer, self.settings, self.books)


def front_tasks(settings: Settings, books: Sequence[BookSummary]) -> list[Task[None]]:
    return [*book_page_tasks(settings, books), HomeTask(settings, tuple(books))]


def book_page_tasks(settings: Settings, books: Sequence[BookSummary]) -> Iterator[Task[None]]:
    related = relations(books)
    return (BookPageTask(settings, book, tuple(related.get(book.id, ()))) for book in books)
