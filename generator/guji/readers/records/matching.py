from collections.abc import Iterator

from guji.model.book import Book
from guji.model.findings import Finding
from guji.model.source import SourceFile
from guji.readers.delivery import Delivery


class Records:
    def __init__(self, files: list[SourceFile], findings: list[Finding]) -> None:
        pass

    def __len__(self) -> int:
        return 0

    def describe_delivery(self, delivery: Delivery) -> None:
        pass

    def describe(self, book: Book) -> Book:
        return book

    def remaining(self) -> Iterator[Book]:
        return iter(())
