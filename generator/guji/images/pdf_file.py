"""Opening a PDF: pikepdf for its structure and streams, PDFium for text and rendering."""

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import NamedTuple

import pikepdf
import pypdfium2

from guji.images import faults
from guji.model.findings import BadFile
from guji.rules import scans as rules


class PdfFile(NamedTuple):
    structure: pikepdf.Pdf
    page: pypdfium2.PdfPage  # the first
    path: str


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


@contextmanager
def open_pdf(data: bytes, path: str) -> Iterator[PdfFile]:
    # Both libraries would rebuild such a file, and show a blank page where its scan was.
    if data.rfind(b"%%EOF") <= data.rfind(b"endobj"):
        raise faults.truncated(path, "PDF")
    try:
        structure = pikepdf.open(io.BytesIO(data))
    except pikepdf.PasswordError:
        finding = rules.PASSWORD.at(path, "the PDF needs a password", "该 PDF 需要密码才能打开")
        raise BadFile(finding) from None
    with structure:
        if not structure.pages:
            raise faults.damaged(path, "PDF", "no page")
        if structure.get_warnings():  # pikepdf had to repair it: let PDFium see the same file
            repaired = io.BytesIO()
            structure.save(repaired, compress_streams=False, fix_metadata_version=False)
            data = repaired.getvalue()
        with closing(pypdfium2.PdfDocument(data)) as document:
            yield PdfFile(structure, document[0], path)
