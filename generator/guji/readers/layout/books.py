from collections.abc import Iterator

from guji.model.book import Book
from guji.model.findings import Finding
from guji.model.settings import Settings
from guji.readers.layout.packages import LayoutPackage


class Layouts:
    def __init__(self, packages: list[LayoutPackage], settings: Settings) -> None:
        pass

    def attach(self, book: Book, findings: list[Finding]) -> Book:
        return book

    def remaining(self, findings: list[Finding]) -> Iterator[Book]:
        return iter(())
