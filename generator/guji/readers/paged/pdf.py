"""The structure of a PDF, and each of its pages as a PDF of its own."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import pikepdf

from guji import limits
from guji.messages import phrase
from guji.model.findings import BadFile
from guji.readers.paged import faults
from guji.rules import scans as rules

_TAIL_BYTES = limits.MEGABYTE
# pikepdf keeps in memory each stream that it has copied, until the file is closed.
_MOST_HELD_BYTES = 128 * limits.MEGABYTE
# What a page may refer to that is no part of its look, and may lead to the rest of the file.
_NOT_DRAWN = ("/B", "/Thumb", "/PieceInfo", "/Metadata", "/AA")


@contextmanager
def reading_pdf(path: str) -> Iterator[None]:
    """Turn the errors that pikepdf keeps for bad files into BadFile."""
    try:
        yield
    except (pikepdf.PdfError, pikepdf.DataDecodingError) as error:
        raise faults.damaged(path, "PDF", faults.complaint(error)) from error


def open_structure(stream: BinaryIO, path: str) -> pikepdf.Pdf:
    """Raises BadFile for a PDF that is cut short, locked, unreadable or without a page."""
    stream.seek(max(0, stream.seek(0, io.SEEK_END) - _TAIL_BYTES))
    tail = stream.read()
    # pikepdf and PDFium would rebuild such a file, and show a blank page where its scan was.
    if tail.rfind(b"%%EOF") <= tail.rfind(b"endobj"):
        raise faults.truncated(path, "PDF")
    stream.seek(0)
    with faults.in_decoder(path, "PDF"):
        try:
            structure = pikepdf.open(stream)
        except pikepdf.PasswordError:
            raise BadFile(rules.PASSWORD.at(path, phrase("scans.password"))) from None
        if not structure.pages:
            raise faults.damaged(path, "PDF", phrase("scans.no_page"))
    return structure


def copy_page(page: pikepdf.Page, target: pikepdf.Pdf, path: str) -> None:
    """Append the page with only what it draws. Some programs list every image on every page."""
    with faults.in_decoder(path, "PDF"):
        for key in _NOT_DRAWN:
            if key in page.obj:
                del page.obj[key]
        page.remove_unreferenced_resources()
        target.pages.append(page)


class PdfPages:
    def __init__(self, stream: BinaryIO, path: str) -> None:
        self._stream, self._path = stream, path
        self._structure = open_structure(stream, path)
        self._held_bytes = 0

    def __len__(self) -> int:
        return len(self._structure.pages)

    def extract(self, index: int) -> bytes:
        """Nothing is encoded again, and the same page gives the same bytes."""
        if self._held_bytes > _MOST_HELD_BYTES:
            self._structure.close()
            self._structure, self._held_bytes = open_structure(self._stream, self._path), 0
        data = io.BytesIO()
        with pikepdf.new() as single:
            copy_page(self._structure.pages[index], single, self._path)
            with faults.in_decoder(self._path, "PDF"):
                layers = self._structure.Root.get("/OCProperties")
                if isinstance(layers, pikepdf.Dictionary):  # they say what is hidden
                    shared = self._structure.make_indirect(layers)
                    single.Root.OCProperties = single.copy_foreign(shared)
                single.save(
                    data,
                    static_id=True,
                    min_version=self._structure.pdf_version,
                    compress_streams=False,
                    stream_decode_level=pikepdf.StreamDecodeLevel.none,
                )
        self._held_bytes += data.tell()
        return data.getvalue()
