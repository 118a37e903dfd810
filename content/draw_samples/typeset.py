"""A manuscript cut into the columns of half-leaves.

A line of a manuscript is a paragraph in the conventions of a delivery's TXT. `## title|author` and
`### title` are headings, and `---` starts a new sheet.
"""

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

COLUMNS = 8
ROWS = 17
BLANK = "[=此叶为空白叶页=]"
INDENT = "　"

_TOKEN = re.compile(r"（[^）]*）|\[=.*?=\]|.")
_HEADING = re.compile(r"(#+) ([^|]*)\|?(.*)")


class Cell(NamedTuple):
    text: str  # a character, or a [=…=] remark on one that cannot be read
    column: int
    row: int
    line: int = 0  # in a note, 1 for the right line and -1 for the left
    starts_paragraph: bool = False

    @property
    def is_remark(self) -> bool:
        return self.text.startswith("[=")


class Heading(NamedTuple):
    level: int
    title: str
    author: str


@dataclass
class HalfLeaf:
    cells: list[Cell] = field(default_factory=list)  # in reading order
    headings: list[Heading] = field(default_factory=list)

    @property
    def txt(self) -> str:
        parts = []
        for note, cells in groupby(self.cells, lambda cell: cell.line != 0):
            text = "".join("\n" * cell.starts_paragraph + cell.text for cell in cells)
            parts.append(f"（{text}）" if note else text)
        return "".join(parts).strip() or BLANK


class _Compositor:
    def __init__(self) -> None:
        self.halves: list[HalfLeaf] = []
        self.position = 0  # in cells, from the start of the volume

    def advance_to_multiple(self, cells: int) -> None:
        self.position += -self.position % cells

    def half_at(self, position: int) -> HalfLeaf:
        index = position // (COLUMNS * ROWS)
        self.halves += [HalfLeaf() for _ in range(index + 1 - len(self.halves))]
        return self.halves[index]

    def put(self, text: str, position: int, line: int = 0, starts: bool = False) -> None:
        column, row = divmod(position % (COLUMNS * ROWS), ROWS)
        self.half_at(position).cells.append(Cell(text, column, row, line, starts))

    def set_note(self, note: str) -> None:
        while note:
            rows = min(ROWS - self.position % ROWS, (len(note) + 1) // 2)
            for index, character in enumerate(note[: 2 * rows]):
                self.put(character, self.position + index % rows, 1 if index < rows else -1)
            self.position += rows
            note = note[2 * rows :]

    def set_paragraph(self, text: str) -> None:
        starts = True
        for token in _TOKEN.findall(text):
            if token.startswith("（"):
                self.set_note(token[1:-1])
                continue
            if token != INDENT:
                self.put(token, self.position, starts=starts)
                starts = False
            self.position += 1
        self.advance_to_multiple(ROWS)


def typeset(manuscript: str) -> list[HalfLeaf]:
    """The front and back of each sheet, in order."""
    compositor = _Compositor()
    sheet = 2 * COLUMNS * ROWS
    for line in manuscript.splitlines():
        if line == "---":
            compositor.advance_to_multiple(sheet)
        elif found := _HEADING.fullmatch(line):
            level, text = len(found[1]), found[2]
            heading = Heading(level, text.partition("（")[0], found[3])
            compositor.half_at(compositor.position).headings.append(heading)
            compositor.set_paragraph(INDENT * 2 * (level - 2) + text)
        else:
            compositor.set_paragraph(line)
    compositor.advance_to_multiple(sheet)
    compositor.half_at(compositor.position - 1)
    return compositor.halves
