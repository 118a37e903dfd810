"""Setting a leaf's format_text in the slot that its format has for it."""

import math

from guji.model.layout import Character, Line, Rect
from guji.readers.layout.formats import Slot

UNPLACED = Rect(0, 0, 0, 0)
# A font draws these for horizontal text, so a vertical line turns them by a quarter.
_TURNED_WHEN_VERTICAL = frozenset(
    "()[]{}<>（）［］｛｝〈〉《》「」『』【】〔〕〖〗〘〙〚〛—―…‥～〜"
)


def cell(line: Rect, start: float, length: float, vertical: bool) -> Rect:
    """The stretch of a line that one character takes."""
    if vertical:
        return line._replace(top=line.top + start, bottom=line.top + start + length)
    return line._replace(left=line.left + start, right=line.left + start + length)


def turn_brackets(line: Line) -> None:
    """Turn the brackets and dashes of a vertical line, unless the XML gives them an angle."""
    for character in line.characters:
        if line.vertical and character.text in _TURNED_WHEN_VERTICAL and not character.rotation:
            character.rotation = 90


def fill_slot(slot: Slot, characters: list[Character]) -> list[Line]:
    """As many lines as the text needs and the slot has room for. Lengths are the leaf's."""
    box, font, vertical = slot.box, slot.font, slot.vertical
    length, breadth = (box.height, box.width) if vertical else (box.width, box.height)
    size = font.size if font.size > 0 else breadth
    gap = max(slot.paragraph.line_space, 0)
    step = max(size * (1 if vertical else font.stretch) + font.spacing, 1)
    lines_that_fit = int((breadth + gap) / (size + gap))
    lines_needed = math.ceil(len(characters) * step / (length + step / 2))
    line_count = max(1, min(lines_that_fit, lines_needed))
    line_length = max(1, math.ceil(len(characters) / line_count))
    step = min(step, length / line_length)
    thickness = (breadth - gap * (line_count - 1)) / line_count
    lines = []
    for number, first in enumerate(range(0, len(characters), line_length)):
        row = characters[first : first + line_length]
        shift = number * (thickness + gap)
        if vertical:
            lane = box._replace(left=box.right - shift - thickness, right=box.right - shift)
        else:
            lane = box._replace(top=box.top + shift, bottom=box.top + shift + thickness)
        # Alignment 0 is the start, 1 the middle and 2 the end.
        start = (length - step * len(row)) * min(max(slot.alignment, 0), 2) / 2
        for at, character in enumerate(row):
            character.font = font
            if character.box is UNPLACED:
                character.box = cell(lane, start + at * step, step, vertical)
        lines.append(Line(row, vertical=vertical))
    return lines
