"""Opening a PDF: pikepdf for its structure and streams, PDFium for text and rendering."""

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property

import pikepdf
import pypdfium2

from guji.images.pdf_content import PageContent
from guji.images.pdf_unicode import mend_unicode_maps
from guji.readers.paged import faults
from guji.readers.paged.pdf import open_structure, reading_pdf


@dataclass
class PdfFile:
    structure: pikepdf.Pdf
    page: pypdfium2.PdfPage  # the first
    path: str

    @cached_property
    def content(self) -> PageContent:
        box = pikepdf.Rectangle(*self.page.get_bbox())
        return PageContent(self.structure.pages[0], box, self.path)


@contextmanager
def using_pdf(path: str) -> Iterator[None]:
    """Turn the errors that the two libraries keep for bad files into BadFile."""
    try:
        with reading_pdf(path):
            yield
    except pypdfium2.PdfiumError as error:
        raise faults.damaged(path, "PDF", faults.complaint(error)) from error


@contextmanager
def open_pdf(data: bytes, path: str) -> Iterator[PdfFile]:
    with open_structure(io.BytesIO(data), path) as structure, using_pdf(path):
        # Let PDFium see what pikepdf had to repair.
        if mend_unicode_maps(structure) or structure.get_warnings():
            repaired = io.BytesIO()
            with faults.in_decoder(path, "PDF"):
                structure.save(repaired, compress_streams=False, fix_metadata_version=False)
            data = repaired.getvalue()
        with closing(pypdfium2.PdfDocument(data)) as document:
            yield PdfFile(structure, document[0], path)
