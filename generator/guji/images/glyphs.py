"""Characters on a page, and the vertical strands that they form."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

FIRST_CJK = "\u2e80"
_ROWS_AT_ONCE = 256  # bounds the memory of comparing every glyph with every other
_MOST_OVERLAPS = 8


class Glyph(NamedTuple):
    """A character and its box, in any unit, with y running down."""

    text: str
    left: float
    top: float
    right: float
    bottom: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, other: "Glyph") -> bool:
        """Whether the other's centre lies in this box."""
        return self.left <= other.x < self.right and self.top <= other.y <= self.bottom

    def moved(self, across: float, down: float) -> "Glyph":
        left, right = self.left + across, self.right + across
        return Glyph(self.text, left, self.top + down, right, self.bottom + down)

    def turned(self, turns: int, page_width: float = 0, page_height: float = 0) -> "Glyph":
        """The glyph after its page is turned clockwise by quarters."""
        if turns % 4 == 0:
            return self
        left, right = page_height - self.bottom, page_height - self.top
        once = Glyph(self.text, left, self.left, right, self.right)
        return once.turned(turns - 1, page_height, page_width)


class Strand:
    """Glyphs that stand one below the other without a break: a column, or a line of a note."""

    def __init__(self, members: list[int], glyphs: Sequence[Glyph]) -> None:
        own = [glyphs[member] for member in members]
        self.members = members
        self.x = median(glyph.x for glyph in own)
        self.width = median(glyph.width for glyph in own)
        self.top, self.bottom = own[0].top, own[-1].bottom
        self.pitch = (own[-1].y - own[0].y) / (len(own) - 1) if own[1:] else self.width
        self.note = False

    def is_level_with(self, other: "Strand") -> bool:
        shared = min(self.bottom, other.bottom) - max(self.top, other.top)
        return shared > 0.3 * min(self.pitch, other.pitch)


def nearest_below(glyphs: Sequence[Glyph]) -> list[int | None]:
    """For each glyph, the next one down that overlaps it from side to side."""
    x, y, width = np.array([(g.x, g.y, g.width) for g in glyphs], dtype=np.float32).T
    nearest: list[int | None] = []
    for start in range(0, len(glyphs), _ROWS_AT_ONCE):
        rows = np.s_[start : start + _ROWS_AT_ONCE, None]
        across, down = np.abs(x - x[rows]), y - y[rows]
        under = (across < 0.4 * (width + width[rows])) & (down > across / 2)
        best = np.where(under, down + across / 4, np.inf).argmin(axis=1)
        nearest += [int(b) if under[row, b] else None for row, b in enumerate(best)]
    return nearest


def earlier_overlaps(glyphs: Sequence[Glyph]) -> list[list[int]]:
    """For each glyph, the first few earlier ones in whose box its centre lies."""
    boxes = np.array([glyph[1:] for glyph in glyphs], dtype=np.float32).reshape(-1, 4)
    left, top, right, bottom = boxes.T
    x, y = (left + right) / 2, (top + bottom) / 2
    found: list[list[int]] = [[] for _ in glyphs]
    for start in range(0, len(glyphs), _ROWS_AT_ONCE):
        rows = np.s_[start : start + _ROWS_AT_ONCE, None]
        inside = (left < x[rows]) & (x[rows] < right) & (top < y[rows]) & (y[rows] < bottom)
        inside = np.tril(inside, start - 1)
        for row in np.flatnonzero(inside.any(axis=1)):
            found[start + row] = np.flatnonzero(inside[row])[:_MOST_OVERLAPS].tolist()
    return found


def find_strands(glyphs: Sequence[Glyph]) -> list[Strand]:
    below = nearest_below(glyphs)
    above = nearest_below([glyph.turned(2) for glyph in glyphs])
    following = {}
    for upper, lower in enumerate(below):
        if lower is None or above[lower] != upper:
            continue
        a, b = glyphs[upper], glyphs[lower]
        narrow, wide = sorted((a.width, b.width))
        # Where a note begins or ends, size and axis change together.
        drift = abs(a.x - b.x) / wide
        on_axis = drift < (0.3 if narrow > 0.8 * wide else 0.17)
        if on_axis and b.top - a.bottom < 1.8 * wide:
            following[upper] = lower
    strands = []
    for first in sorted(set(range(len(glyphs))) - set(following.values())):
        members = [first]
        while members[-1] in following:
            members.append(following[members[-1]])
        strands.append(Strand(members, glyphs))
    return strands


def straightened(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """The glyphs with the skew of the scan taken out of their columns."""
    ends = (s.members for s in find_strands(glyphs) if len(s.members) > 4)
    spans = [(glyphs[members[0]], glyphs[members[-1]]) for members in ends]
    slope = median((b.x - a.x) / (b.y - a.y) for a, b in spans) if spans else 0
    return [g._replace(left=g.left - slope * g.y, right=g.right - slope * g.y) for g in glyphs]
