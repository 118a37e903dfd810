"""The text objects of a PDF page in the file's order, with what PDFium knows of each character."""

import ctypes
import math
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from guji.images.pdf_file import PdfFile
from guji.images.typesetting import Character, TextObject
from guji.messages import phrase
from guji.model.findings import BadFile
from guji.rules import scans as rules

MOST_CHARACTERS = 20_000
UNMAPPED = "\ufffd"

_INVISIBLE_MODES = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_LINE_END_HYPHEN = 2  # PDFium's own mark
_PALEST_INK = 140  # of 255
_MOST_OPAQUE_WATERMARK = 230


def read_text_objects(pdf: PdfFile) -> list[TextObject]:
    """Raises BadFile if there are too many characters."""
    by_address = dict(_text_objects(pdf.page))
    with closing(pdf.page.get_textpage()) as text_page:
        count = 0
        for index, text in _characters(text_page):
            count += text != " "
            if count > MOST_CHARACTERS:
                detail = phrase("scans.too_many_characters", limit=MOST_CHARACTERS)
                raise BadFile(rules.BAD_LAYER.at(pdf.path, detail))
            if owner := by_address.get(_address(pdfium.FPDFText_GetTextObject(text_page, index))):
                _add(owner, text_page, index, text)
    return [each for each in by_address.values() if each.characters]


def _address(pointer: Any) -> int | None:
    return ctypes.cast(pointer, ctypes.c_void_p).value


def _text_objects(page: pypdfium2.PdfPage) -> Iterator[tuple[int | None, TextObject]]:
    """Still without their characters. PDFium's own list of those is in an order of its making."""
    after_image = False
    forms: list[tuple[int, bool]] = []  # opacity, and whether it is an artifact, of those open
    for drawn in page.get_objects():
        del forms[drawn.level :]
        if drawn.type == pdfium.FPDF_PAGEOBJ_IMAGE:
            after_image = True
        if drawn.type not in (pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_FORM):
            continue
        *colour, opacity = _fill_colour(drawn)
        opacity = min([opacity, *(outer for outer, _ in forms)])
        is_artifact = _is_artifact(drawn) or any(outer for _, outer in forms)
        if drawn.type == pdfium.FPDF_PAGEOBJ_FORM:
            forms.append((opacity, is_artifact))
            continue
        shows = opacity > 0 and pdfium.FPDFTextObj_GetTextRenderMode(drawn) not in _INVISIBLE_MODES
        is_faint = opacity < _MOST_OPAQUE_WATERMARK or sum(colour) / 3 > _PALEST_INK
        _widen_if_blank(drawn)
        found = TextObject(
            is_over_image=shows and after_image,
            is_faint=shows and is_faint,
            is_artifact=is_artifact,
        )
        yield _address(drawn.raw), found


def _fill_colour(drawn: pypdfium2.PdfObject) -> list[int]:
    """Red, green, blue and opacity."""
    parts = [ctypes.c_uint(value) for value in (0, 0, 0, 255)]
    pdfium.FPDFPageObj_GetFillColor(drawn, *parts)
    return [part.value for part in parts]


def _is_artifact(drawn: pypdfium2.PdfObject) -> bool:
    """Whether the file marks it as a header, footer or watermark (ISO 32000-1, 14.8.2.2)."""
    for index in range(pdfium.FPDFPageObj_CountMarks(drawn)):
        mark = pdfium.FPDFPageObj_GetMark(drawn, index)
        name, length = (ctypes.c_ushort * 16)(), ctypes.c_ulong()
        pdfium.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
        is_described = pdfium.FPDFPageObjMark_CountParams(mark) > 0
        if is_described and bytes(name).startswith("Artifact\0".encode("utf-16-le")):
            return True
    return False


def _widen_if_blank(text: pypdfium2.PdfObject) -> None:
    """PDFium skips text that has no ink, and hidden layers often use a font of blank glyphs.

    A stroke gives such text a width, and still draws nothing.
    """
    left, _, right, _ = text.get_bounds()
    if right - left < 0.01:
        pdfium.FPDFTextObj_SetTextRenderMode(text, pdfium.FPDF_TEXTRENDERMODE_STROKE)
        pdfium.FPDFPageObj_SetStrokeWidth(text, 0.1)
        pdfium.FPDFPageObj_Transform(text, 1, 0, 0, 1, 0, 0)  # measures it again


def _characters(text_page: pypdfium2.PdfTextPage) -> Iterator[tuple[int, str]]:
    """Each character with its index. PDFium gives UTF-16 units, and adds spaces and line ends."""
    count = text_page.count_chars()
    indices = iter(range(count))
    for index in indices:
        point = pdfium.FPDFText_GetUnicode(text_page, index)
        if 0xD800 <= point < 0xDC00 and index + 1 < count:
            low = pdfium.FPDFText_GetUnicode(text_page, index + 1)
            if 0xDC00 <= low < 0xE000:
                point = 0x10000 + ((point - 0xD800) << 10) + low - 0xDC00
                next(indices)
        is_character = 0 < point < 0x110000 and not 0xD800 <= point < 0xE000
        if not is_character or pdfium.FPDFText_HasUnicodeMapError(text_page, index) == 1:
            yield index, UNMAPPED
        elif point == _LINE_END_HYPHEN:
            yield index, "-"
        elif unicodedata.category(chr(point)) not in ("Zs", "Zl", "Zp", "Cc"):
            yield index, chr(point)
        elif point == ord(" ") and not pdfium.FPDFText_IsGenerated(text_page, index):
            yield index, " "


def _add(owner: TextObject, text_page: pypdfium2.PdfTextPage, index: int, text: str) -> None:
    if not owner.characters:
        matrix, size = pdfium.FS_MATRIX(), pdfium.FPDFText_GetFontSize(text_page, index)
        pdfium.FPDFText_GetMatrix(text_page, index, matrix)
        owner.along = complex(matrix.a, matrix.b) * size
        owner.up = complex(matrix.c, matrix.d) * size
    x, y, box = ctypes.c_double(), ctypes.c_double(), pdfium.FS_RECTF()
    pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
    pdfium.FPDFText_GetLooseCharBox(text_page, index, box)
    sides = box.left, box.bottom, box.right, box.top
    if all(map(math.isfinite, (x.value, y.value, *sides, abs(owner.along), abs(owner.up)))):
        owner.characters.append(Character(text, complex(x.value, y.value), sides))
