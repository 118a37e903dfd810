"""The characters of a PDF page, where a reader sees them."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import closing

import pypdfium2
import pypdfium2.raw as pdfium

from guji.images.glyphs import Glyph
from guji.images.pdf_file import PdfFile
from guji.images.reading_order import read_glyphs
from guji.messages import phrase
from guji.model.findings import BadFile, Finding
from guji.model.published import BOX_SCALE, Box, TextLayer
from guji.model.text import GAIJI, searchable
from guji.rules import scans as rules

MOST_CHARACTERS = 20_000
_UNMAPPED = "\ufffd"


def read_layer(
    pdf: PdfFile, span: tuple[float, float], findings: list[Finding]
) -> TextLayer | None:
    """The first page's text, between two shares of its width."""
    width, height = pdf.page.get_size()
    left, right = (width * share for share in span)
    _widen_blank_glyphs(pdf.page)
    with closing(pdf.page.get_textpage()) as text_page:
        found = list(_glyphs(pdf, text_page))
        turns = _baseline_turns(pdf.page, text_page)
    glyphs = [g for g in found if left <= g.x < right and 0 <= g.y <= height]
    if 2 * sum(glyph.text == _UNMAPPED for glyph in glyphs) > len(glyphs):
        raise BadFile(rules.BAD_LAYER.at(pdf.path, phrase("scans.unmapped_font")))
    glyphs = [g._replace(text=GAIJI) if g.text == _UNMAPPED else g for g in glyphs]
    runs, order = read_glyphs(glyphs, turns)

    def box(glyph: Glyph) -> Box:
        x0, x1 = (_scaled(x - left, right - left) for x in (glyph.left, glyph.right))
        return x0, _scaled(glyph.top, height), x1, _scaled(glyph.bottom, height)

    boxes = tuple(box(glyphs[i]) for i in order for _ in searchable(glyphs[i].text))
    return TextLayer(runs, boxes) if boxes else None


def _widen_blank_glyphs(page: pypdfium2.PdfPage) -> None:
    """PDFium skips text that has no ink, and hidden layers often use a font of blank glyphs.

    A stroke gives such text a width, and still draws nothing.
    """
    for text in page.get_objects([pdfium.FPDF_PAGEOBJ_TEXT]):
        left, _, right, _ = text.get_bounds()
        if right - left < 0.01:
            pdfium.FPDFTextObj_SetTextRenderMode(text, pdfium.FPDF_TEXTRENDERMODE_STROKE)
            pdfium.FPDFPageObj_SetStrokeWidth(text, 0.1)
            pdfium.FPDFPageObj_Transform(text, 1, 0, 0, 1, 0, 0)  # measures it again


def _scaled(position: float, extent: float) -> int:
    return min(max(round(position / extent * BOX_SCALE), 0), BOX_SCALE)


def _glyphs(pdf: PdfFile, text_page: pypdfium2.PdfTextPage) -> Iterator[Glyph]:
    page_left, page_bottom, page_right, page_top = pdf.page.get_bbox()
    turns = pdf.page.get_rotation() // 90
    rect = pdfium.FS_RECTF()
    for index, text in _characters(text_page, pdf.path):
        pdfium.FPDFText_GetLooseCharBox(text_page, index, rect)
        left, right = sorted((rect.left - page_left, rect.right - page_left))
        top, bottom = sorted((page_top - rect.top, page_top - rect.bottom))
        # A font without metrics gives flat boxes; a Han character is square.
        side = max(right - left, bottom - top, 0.01)
        right = right if right - left > side / 100 else left + side
        top = top if bottom - top > side / 100 else bottom - side
        glyph = Glyph(text, left, top, right, bottom)
        yield glyph.turned(turns, page_right - page_left, page_top - page_bottom)


def _characters(text_page: pypdfium2.PdfTextPage, path: str) -> Iterator[tuple[int, str]]:
    """Each visible character with its index. PDFium gives UTF-16 units, and adds line ends."""
    found: list[tuple[int, str]] = []
    for index in range(text_page.count_chars()):
        point = pdfium.FPDFText_GetUnicode(text_page, index)
        if not 0 < point < 0x110000 or pdfium.FPDFText_HasUnicodeMapError(text_page, index) == 1:
            found.append((index, _UNMAPPED))
        elif point == 2:  # PDFium's mark for a hyphen at the end of a line
            found.append((index, "-"))
        elif 0xDC00 <= point < 0xE000 and found and "\ud800" <= found[-1][1] < "\udc00":
            first, high = found.pop()
            pair = (high + chr(point)).encode("utf-16", "surrogatepass")
            found.append((first, pair.decode("utf-16")))
        elif unicodedata.category(chr(point)) not in ("Zs", "Zl", "Zp", "Cc"):
            found.append((index, chr(point)))
        if len(found) > MOST_CHARACTERS:
            detail = phrase("scans.too_many_characters", limit=MOST_CHARACTERS)
            raise BadFile(rules.BAD_LAYER.at(path, detail))
    return ((i, _UNMAPPED if "\ud800" <= text < "\ue000" else text) for i, text in found)


def _baseline_turns(page: pypdfium2.PdfPage, text_page: pypdfium2.PdfTextPage) -> int:
    """Quarter turns clockwise by which most characters lean on the page as it is shown."""
    sample = range(min(text_page.count_chars(), 50))
    angles = (pdfium.FPDFText_GetCharAngle(text_page, index) for index in sample)
    votes = Counter(round(angle / (math.pi / 2)) for angle in angles)
    own = votes.most_common(1)[0][0] if votes else 0
    return int(own + page.get_rotation() // 90) % 4
