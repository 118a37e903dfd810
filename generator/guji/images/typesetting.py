"""Where a PDF's characters stand, whatever their font claims.

Hidden layers use fonts that nobody sees, so the widths and heights they declare are often wrong.
A point or direction is a complex number in the page's own space, with y running up.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from guji.images.glyphs import FIRST_CJK, Glyph

_EM_BOTTOM, _EM_TOP = -0.12, 0.88  # of a Han character, from the baseline
_MOST_EMS = 1.2  # a Han character that claims more is not believed
_HALF_WIDTH = 0.6


class Character(NamedTuple):
    text: str
    origin: complex
    box: tuple[float, float, float, float]  # as the font declares it: left, bottom, right, top


@dataclass
class TextObject:
    """The characters that one operator shows."""

    is_over_image: bool = False  # painted, and after an image
    is_faint: bool = False  # painted, and pale or translucent
    is_artifact: bool = False
    along: complex = 1  # one em along the baseline
    up: complex = 1j
    characters: list[Character] = field(default_factory=list)

    def in_ems(self, offset: complex) -> complex:
        """An offset on the page as ems along the baseline (real) and up from it (imaginary)."""
        area = (self.along.conjugate() * self.up).imag or 1e-9
        along = (offset.conjugate() * self.up).imag
        up = (self.along.conjugate() * offset).imag
        return complex(along, up) / area


class _Cell(NamedTuple):
    """A character's place in ems, from the origin of its text object."""

    text: str
    start: float
    end: float
    bottom: float
    top: float


def set_glyphs(objects: Sequence[TextObject]) -> list[list[Glyph]]:
    """The glyphs of each object, with y running down from the origin of the page's space."""
    placed: list[list[Glyph]] = []
    latest: list[Glyph] = []
    for own, following in zip(objects, [*objects[1:], None], strict=False):
        glyphs: list[Glyph] = []
        previous = None
        for cell in _cells(own, following):
            # One code may stand for several characters, and a selector belongs to its base.
            is_same_code = cell[1:] == previous
            if latest and (is_same_code or unicodedata.category(cell.text) == "Mn"):
                latest[-1] = latest[-1]._replace(text=latest[-1].text + cell.text)
            else:
                glyphs.append(_on_page(cell, own))
                latest = glyphs
            previous = cell[1:]
        placed.append(glyphs)
    return placed


def _cells(own: TextObject, following: TextObject | None) -> list[_Cell]:
    declared = [_declared(character, own) for character in own.characters]
    han = [cell for cell in declared if cell.text >= FIRST_CJK and cell.text.isalpha()]
    is_half_width = bool(han) and all(0 < cell.end - cell.start < _HALF_WIDTH for cell in han)
    on_one_baseline = abs(declared[-1].bottom - declared[0].bottom) < 0.1
    if is_half_width and on_one_baseline and len(declared) > 1:
        return list(_spread(declared, _room(own, following)))
    cells = (cell for cell in declared if cell.text != " ")
    return [_squared(cell, own) if cell.text >= FIRST_CJK else cell for cell in cells]


def _declared(character: Character, own: TextObject) -> _Cell:
    left, bottom, right, top = character.box
    corners = [
        own.in_ems(complex(x, y) - character.origin) for x in (left, right) for y in (bottom, top)
    ]
    start, end = min(c.real for c in corners), max(c.real for c in corners)
    low, high = min(c.imag for c in corners), max(c.imag for c in corners)
    if start < -0.9 and end > 0.4:  # PDFium's box in a vertical font reaches an em too far left
        start = end - 1
    height = high - low
    is_inflated = character.text >= FIRST_CJK and _MOST_EMS < height < 4
    if height < 0.01 or is_inflated:
        low, high = _EM_BOTTOM, _EM_TOP
    origin = own.in_ems(character.origin - own.characters[0].origin)
    return _Cell(
        text=character.text,
        start=origin.real + start,
        end=origin.real + max(end, start + 0.001),
        bottom=origin.imag + low,
        top=origin.imag + high,
    )


def _squared(cell: _Cell, own: TextObject) -> _Cell:
    """A Han character is an em wide, unless the text is scaled to make up for its advance."""
    advance, height = cell.end - cell.start, cell.top - cell.bottom
    stretch = abs(own.along) / (abs(own.up) or 1e-9)
    is_too_wide = advance > _MOST_EMS * height * max(1, 1 / (stretch or 1e-9))
    is_unscaled = abs(stretch - 1) < 0.02
    is_too_narrow = advance < 0.01 or (advance < _HALF_WIDTH * height and is_unscaled)
    if is_too_wide or (is_too_narrow and cell.text.isalpha()):
        return cell._replace(end=cell.start + height)
    return cell


def _room(own: TextObject, following: TextObject | None) -> float:
    """Ems to the next word, if that follows on the same baseline."""
    if following:
        offset = own.in_ems(following.characters[0].origin - own.characters[0].origin)
        if offset.real > 0.01 and abs(offset.imag) < 0.3:
            return offset.real
    return float("inf")


def _spread(word: list[_Cell], room: float) -> Iterator[_Cell]:
    """Tesseract stretches a word and a space after it over the word's box, or even further."""
    letters = [cell for cell in word if cell.text != " "]
    if " " in (cell.text for cell in word[:-1]):  # a whole line, whose spaces are real
        yield from letters
        return
    scale = min(word[-1].end, room) / (letters[-1].end or 1)
    for cell in letters:
        yield cell._replace(start=cell.start * scale, end=cell.end * scale)


def _on_page(cell: _Cell, own: TextObject) -> Glyph:
    corners = [
        own.characters[0].origin + along * own.along + up * own.up
        for along in (cell.start, cell.end)
        for up in (cell.bottom, cell.top)
    ]
    left, right = min(c.real for c in corners), max(c.real for c in corners)
    top, bottom = -max(c.imag for c in corners), -min(c.imag for c in corners)
    return Glyph(cell.text, left, top, max(right, left + 0.01), max(bottom, top + 0.01))
