"""Opening a PDF: pikepdf for its structure and streams, PDFium for text and rendering."""

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property

import pikepdf
import pypdfium2

from guji.images import faults
from guji.images.pdf_content import PageContent
from guji.messages import phrase
from guji.model.findings import BadFile
from guji.rules import scans as rules


@dataclass
class PdfFile:
    structure: pikepdf.Pdf
    page: pypdfium2.PdfPage  # the first
    path: str

    @cached_property
    def content(self) -> PageContent:
        box = pikepdf.Rectangle(*self.page.get_bbox())
        return PageContent(self.structure.pages[0], box, self.path)


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


@contextmanager
def reading_pdf(path: str) -> Iterator[None]:
    """Turn the errors that the two libraries keep for bad files into BadFile."""
    try:
        yield
    except (pikepdf.PdfError, pikepdf.DataDecodingError, pypdfium2.PdfiumError) as error:
        raise faults.damaged(path, "PDF", faults.complaint(error)) from error


@contextmanager
def open_pdf(data: bytes, path: str) -> Iterator[PdfFile]:
    # Both libraries would rebuild such a file, and show a blank page where its scan was.
    if data.rfind(b"%%EOF") <= data.rfind(b"endobj"):
        raise faults.truncated(path, "PDF")
    with faults.in_decoder(path, "PDF"):
        try:
            structure = pikepdf.open(io.BytesIO(data))
        except pikepdf.PasswordError:
            raise BadFile(rules.PASSWORD.at(path, phrase("scans.password"))) from None
    with structure, reading_pdf(path):
        if not structure.pages:
            raise faults.damaged(path, "PDF", phrase("scans.no_page"))
        if structure.get_warnings():  # pikepdf had to repair it: let PDFium see the same file
            repaired = io.BytesIO()
            with faults.in_decoder(path, "PDF"):
                structure.save(repaired, compress_streams=False, fix_metadata_version=False)
            data = repaired.getvalue()
        with closing(pypdfium2.PdfDocument(data)) as document:
            yield PdfFile(structure, document[0], path)
