"""Every book in the sources, one package at a time, so that memory does not grow with them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from guji.errors import GujiError
from guji.model.book import Book
from guji.model.findings import Finding
from guji.model.settings import Settings
from guji.readers.delivery import Delivery, read_delivery
from guji.readers.discovery import WHAT_TO_NAME, discover
from guji.readers.layout.books import Layouts
from guji.readers.records.matching import Records
from guji.rules import reading as rules


class Library:
    """The sources of one run, to be read once. `findings` grows as they are."""

    def __init__(self, sources: Sequence[Path], settings: Settings | None = None) -> None:
        self.found = found = discover(sources)
        self.findings: list[Finding] = list(found.findings)
        # Where each book so far came from. Lower case, as an identifier names a folder on Windows.
        self.sources: dict[str, str] = {}
        self.layouts = Layouts(found.layouts, settings or Settings())
        self.records = Records([*found.documents, *found.workbooks], self.findings)
        if not (found.packages or found.layouts or self.records):
            causes = "".join(f"\n{f}" for f in self.findings if f.rule.in_build)
            raise GujiError(f"found no book. {WHAT_TO_NAME}{causes}")

    def deliveries(self) -> Iterator[Delivery]:
        """Each delivery with its own findings, and the layouts and records that belong to it."""
        for package in self.found.packages:
            delivery = read_delivery(package, self.found.workbooks)
            delivery.books = list(self._distinct(delivery.books, delivery.findings))
            delivery.books = [self.layouts.attach(b, delivery.findings) for b in delivery.books]
            self.records.describe_delivery(delivery)
            yield delivery

    def other_books(self) -> Iterator[Book]:
        """After the deliveries: 版式 packages and records that belong to none of them."""
        layouts = map(self.records.describe, self.layouts.remaining(self.findings))
        yield from self._distinct(layouts, self.findings)
        yield from self._distinct(self.records.remaining(), self.findings)

    def books(self) -> Iterator[Book]:
        """Each book, keeping of a delivery's findings only those that bear on a site."""

        def delivered() -> Iterator[Book]:
            for delivery in self.deliveries():
                self.findings += (f for f in delivery.findings if f.rule.in_build)
                yield from delivery.books

        return chain(delivered(), self.other_books())

    def _distinct(self, books: Iterable[Book], findings: list[Finding]) -> Iterator[Book]:
        for book in books:
            if (first := self.sources.get(book.id.lower())) is None:
                self.sources[book.id.lower()] = book.source
                yield book
            else:
                en = f"repeats the identifier {book.id} of {first}; left out"
                zh = f"标识号 {book.id} 与 {first} 重复，未采用"
                findings.append(rules.ID_DUPLICATE.at(book.source, en, zh, book=book.id))
