"""Tasks for what a public site offers besides its pages: downloads, IIIF and the sitemap."""

from typing import ClassVar

from msgspec.structs import replace

from guji.errors import InternalError
from guji.messages import phrase
from guji.model.book import Book
from guji.model.content import Menu
from guji.model.findings import Finding
from guji.model.published import BookSummary, Download, WrittenVolume
from guji.model.settings import Settings
from guji.ocr.store import ReadingStore
from guji.rules import site as rules
from guji.work.task import Task
from guji.work.worker import JobLost
from guji.work.writer import Writer


class DownloadTask(Task[tuple[list[Download], list[Finding]]], frozen=True):
    seconds: ClassVar[float | None] = 3600

    format: str
    book: Book
    store: ReadingStore | None
    machine_leaves: int  # more, once a scan that stopped the reader has been read

    @property
    def key(self) -> str:
        return f"{self.format} of {self.book.id}"

    def run(self, writer: Writer) -> tuple[list[Download], list[Finding]]:
        from guji.exports.formats import export_book
        from guji.work.executor import InThisProcess

        # What is wrong with its files is reported with the book's volumes.
        store = replace(self.store, may_read=False) if self.store else None
        folder = f"books/{self.book.id}/"
        export_book(self.format, self.book, InThisProcess(), writer, [], folder, store=store)
        return [Download(self.format, *file) for file in writer.written.items()], []

    def lost(self, error: JobLost) -> tuple[list[Download], list[Finding]]:
        detail = phrase("build.download_lost", format=self.format, cause=error)
        return [], [rules.DOWNLOAD_LOST.at(self.book.source, detail, book=self.book.id)]

    def failed(self, error: InternalError) -> tuple[list[Download], list[Finding]]:
        detail = phrase("common.own_fault", cause=error.cause)
        return [], [rules.OWN_FAULT.at(self.book.source, detail, book=self.book.id)]

    def is_final(self, result: tuple[list[Download], list[Finding]]) -> bool:
        return not result[1]


class IiifTask(Task[bool], frozen=True):
    """Its result says whether the book had to be written in parts."""

    settings: Settings
    book: BookSummary
    volumes: dict[str, WrittenVolume]

    @property
    def key(self) -> str:
        return f"manifest of {self.book.id}"

    def run(self, writer: Writer) -> bool:
        from guji.sharing.iiif import BookManifest

        return BookManifest(writer, self.settings, self.book, self.volumes).write()


class ListingsTask(Task[None], frozen=True):
    settings: Settings
    books: tuple[BookSummary, ...]
    menu: Menu

    def run(self, writer: Writer) -> None:
        from guji.sharing.iiif import write_collection
        from guji.sharing.sitemap import write_sitemap

        write_collection(writer, self.settings, self.books)
        write_sitemap(writer, self.settings.base_url, self.books, self.menu)
