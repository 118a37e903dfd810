"""Every format that a book can be exported in."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from guji.exports.epub import write_epub
from guji.exports.job import Export
from guji.exports.pdf import write_pdf
from guji.exports.records import write_cyt, write_dc
from guji.exports.svg import write_svg
from guji.exports.tei import write_tei
from guji.exports.txt import write_txt
from guji.library.reading import read_volumes
from guji.model.book import Book
from guji.model.findings import Finding
from guji.ocr.store import ReadingStore
from guji.work.executor import Executor
from guji.work.progress import Progress
from guji.work.writer import Writer


class Format(NamedTuple):
    write: Callable[[Export], None]
    files: str  # a pattern for their names, after the book's id


FORMATS = {
    "tei": Format(write_tei, ".tei.xml"),
    "txt": Format(write_txt, ".txt"),
    "dc": Format(write_dc, ".dc.xml"),
    "cyt": Format(write_cyt, ".cyt.xml"),
    "epub": Format(write_epub, ".epub"),
    "pdf": Format(write_pdf, "/*.pdf"),
    "svg": Format(write_svg, "/*/*.svg"),
}


def export_book(
    name: str,
    book: Book,
    executor: Executor,
    writer: Writer,
    findings: list[Finding],
    folder: str = "",
    *,
    store: ReadingStore | None = None,
    progress: Progress | None = None,
) -> None:
    volumes = read_volumes(book, executor, findings, store, progress)
    FORMATS[name].write(Export(book, volumes, writer, findings, folder + book.id))


def remove_withheld(name: str, withheld: Collection[str], writer: Writer) -> None:
    """Delete what an earlier export in this format wrote of these books (ids in lower case)."""
    files = FORMATS[name].files
    for path in list(writer.root.glob(f"*{files}")):
        uri = path.relative_to(writer.root).as_posix()
        book = uri.partition("/")[0].removesuffix(files)
        if book.lower() in withheld and uri not in writer.written:
            path.unlink()
