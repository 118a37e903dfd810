"""Every book in the sources, one package at a time, so that memory does not grow with them."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from guji.errors import GujiError
from guji.model.book import Book
from guji.model.findings import Finding
from guji.readers import rules
from guji.readers.delivery import Delivery, read_delivery
from guji.readers.discovery import WHAT_TO_NAME, discover


class Library:
    """The sources of one run. `findings` grows as they are read."""

    def __init__(self, sources: Sequence[Path]) -> None:
        self.found = discover(sources)
        self.findings: list[Finding] = list(self.found.findings)
        if not self.found.packages:
            causes = "".join(f"\n{f}" for f in self.findings if f.rule.in_build)
            raise GujiError(f"found no book. {WHAT_TO_NAME}{causes}")

    def deliveries(self) -> Iterator[Delivery]:
        """Each package as read, with its own findings. A repeated identifier is left out."""
        first_seen: dict[str, str] = {}
        for package in self.found.packages:
            delivery = read_delivery(package, self.found.workbooks)
            kept = []
            for book in delivery.books:
                # Lower case, because the identifier names a folder on Windows too.
                first = first_seen.setdefault(book.id.lower(), book.source)
                if first == book.source:
                    kept.append(book)
                else:
                    en = f"repeats the identifier {book.id} of {first}; left out"
                    zh = f"标识号 {book.id} 与 {first} 重复，未采用"
                    delivery.findings.append(
                        rules.ID_DUPLICATE.at(book.source, en, zh, book=book.id)
                    )
            delivery.books = kept
            yield delivery

    def books(self) -> Iterator[Book]:
        """Each book, keeping only the findings that bear on a site."""
        for delivery in self.deliveries():
            self.findings += (f for f in delivery.findings if f.rule.in_build)
            yield from delivery.books
