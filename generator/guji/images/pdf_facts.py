"""How a PDF is made, as far as a delivery's rules ask."""

import re
from typing import NamedTuple

from guji.images.pdf_content import UsedFont
from guji.images.pdf_file import PdfFile
from guji.images.pdf_values import entry, filters, listed, name_of

_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")
_SUBSET_PREFIX = re.compile(r"/[A-Z]{6}\+")


class PdfFacts(NamedTuple):
    version: str
    packing: str  # the filters of the largest image, such as `/JPXDecode`
    loose_fonts: list[str]  # fonts that the text uses and that are not embedded as a subset
    paints_text: bool


def pdf_facts(pdf: PdfFile) -> PdfFacts:
    content = pdf.content
    streams = [
        (image.width * image.height, image.stream)
        for image in content.images
        if image.stream is not None and not image.is_stencil
    ]
    largest = max(streams, key=lambda pair: pair[0])[1] if streams else None
    loose_fonts = (_font_name(font)[1:] for font in content.fonts if not _is_subset(font))
    updated_version = name_of(entry(pdf.structure.Root, "/Version")).lstrip("/")
    return PdfFacts(
        version=max(pdf.structure.pdf_version, updated_version),
        packing="" if largest is None else "".join(filters(largest)),
        loose_fonts=list(dict.fromkeys(loose_fonts)),
        paints_text=content.paints_text,
    )


def _outlines(font: UsedFont) -> object:
    """The font that holds the glyphs: a composite font's descendant."""
    return next(iter(listed(entry(font.dictionary, "/DescendantFonts"))), font.dictionary)


def _font_name(font: UsedFont) -> str:
    return name_of(entry(_outlines(font), "/BaseFont")) or font.resource_name


def _is_subset(font: UsedFont) -> bool:
    if name_of(entry(font.dictionary, "/Subtype")) == "/Type3":  # its glyphs are always in the file
        return True
    descriptor = entry(_outlines(font), "/FontDescriptor")
    is_embedded = any(entry(descriptor, key) is not None for key in _FONT_FILES)
    return is_embedded and _SUBSET_PREFIX.match(_font_name(font)) is not None
