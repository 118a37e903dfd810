"""Telling the strands of notes from those of main text.

Size alone misleads, since a leaf may be all notes or have one large title. So does crowding
alone, since some books set their columns closer than their rows.
"""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from guji.images.glyphs import Strand

SMALL = 0.8  # of the main text's width


class _Neighbours(NamedTuple):
    """Distances to the nearest strands of about the same size: the nearer side, and the other."""

    near: float
    far: float


def mark_notes(strands: list[Strand]) -> None:
    beside = {strand: _neighbours(strand, strands) for strand in strands}
    close = [strand for strand in strands if beside[strand].near < 1.4 * strand.width]
    for strand in _double_lines(close, beside, strands):
        strand.note = True
    _mark_small(strands, lone=[strand for strand in strands if strand not in close])


def _length(strands: Sequence[Strand]) -> int:
    return sum(len(strand.members) for strand in strands)


def _usual_width(strands: Sequence[Strand]) -> float:
    return median(strand.width for strand in strands for _ in strand.members)


def _neighbours(strand: Strand, strands: Sequence[Strand]) -> _Neighbours:
    offsets = [
        other.x - strand.x
        for other in strands
        if abs(other.x - strand.x) > 0.5 * strand.width
        and SMALL**2 < other.width / strand.width < SMALL**-2
        and strand.is_level_with(other)
    ]
    left = min((-offset for offset in offsets if offset < 0), default=math.inf)
    right = min((offset for offset in offsets if offset > 0), default=math.inf)
    return _Neighbours(min(left, right), max(left, right))


def _double_lines(
    close: list[Strand], beside: dict[Strand, _Neighbours], strands: Sequence[Strand]
) -> list[Strand]:
    """Those of the close-set strands that are the two lines of a note."""
    crowded = [strand for strand in close if beside[strand].near < 0.95 * strand.pitch]
    # A note stands above or below larger type, off its axis.
    hosted = [
        (strand, host)
        for strand in close
        for host in strands
        if beside[strand].near < 0.85 * host.width and _is_host(host, strand)
    ]
    if hosted:
        small, large = (_usual_width(side) for side in zip(*hosted, strict=True))
        notes = [strand for strand in close if strand.width < math.sqrt(small * large)]
        return [*notes, *(strand for strand in crowded if strand.width < 0.9 * large)]
    # Among themselves, the lines of notes stand in pairs, and columns at even distances.
    paired = [s for s in close if 1.25 * beside[s].near < beside[s].far < 4 * s.width]
    if len(paired) > 3 and 2 * _length(paired) > _length(strands):
        return [*crowded, *(s for s in close if beside[s].near < 1.15 * s.width)]
    return [s for s in crowded if _is_too_small_for_its_rows(s, beside[s].near, strands)]


def _is_too_small_for_its_rows(strand: Strand, near: float, strands: Sequence[Strand]) -> bool:
    """Whether the rows were ruled for larger type than this crowded strand has."""
    is_sparse = strand.width < 0.76 * strand.pitch and near < 1.2 * strand.width
    shares_rows_with_larger = any(
        SMALL * other.width > strand.width and other.pitch < 1.15 * strand.pitch
        for other in strands
    )
    return near < 0.78 * strand.pitch or is_sparse or shares_rows_with_larger


def _is_host(large: Strand, small: Strand) -> bool:
    is_off_axis = 0.15 < abs(large.x - small.x) / large.width < 0.45
    gap = max(large.top - small.bottom, small.top - large.bottom)
    return small.width < SMALL * large.width and is_off_axis and -small.width < gap < large.width


def _mark_small(strands: list[Strand], lone: list[Strand]) -> None:
    """Small type is a note even in a single line, if the page has larger type to compare."""
    main = [strand for strand in strands if not strand.note]
    if not main:
        return
    body = _usual_width(lone or main)
    if notes := [strand for strand in strands if strand.note]:
        note_width = _usual_width(notes)
        larger = [strand for strand in main if SMALL * strand.width > note_width]
        body = _usual_width(larger) if larger else note_width / SMALL**2
    small = [strand for strand in main if strand.width < SMALL * body]
    large = [strand for strand in main if strand.width >= SMALL * body]
    mostly_large = 3 * _length(large) >= _length(small)
    interleaved = any(abs(a.x - b.x) < a.width / 2 for a in large for b in small)
    if notes or mostly_large or interleaved:
        for strand in small:
            strand.note = True
