"""What a dual-layer PDF must be. Clauses 5.2.2 and 5.4.2.4."""

from collections.abc import Iterator

from PIL import Image

from guji import limits
from guji.checks.outcome import Fault
from guji.images.pdf_facts import PdfFacts
from guji.messages import phrase
from guji.rules import delivery as rules

_LEAST_BYTES = 500_000
_LEAST_VERSION = "1.5"


def pdf_faults(pdf: PdfFacts, file_size: int, picture: Image.Image) -> Iterator[Fault]:
    size = phrase("check.size_is", kilobytes=file_size // 1024)
    if file_size > limits.MEGABYTE:
        yield rules.PDF_LARGE, size
    elif file_size < _LEAST_BYTES:
        yield rules.PDF_SMALL, size
    if pdf.version < _LEAST_VERSION:
        yield rules.PDF_VERSION, phrase("check.version_is", version=pdf.version)
    if pdf.packing != "/JPXDecode" or picture.mode != "RGB":
        form = f"{picture.mode}, {pdf.packing or 'none'}"
        yield rules.PDF_COMPRESSION, phrase("check.picture_is", form=form)
    for name in pdf.loose_fonts:
        yield rules.PDF_FONT, phrase("check.font_not_subset", font=name)
    if pdf.paints_text:
        yield rules.PDF_LAYER, phrase("check.text_over_picture")
