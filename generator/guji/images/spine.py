"""Where the two halves of a whole shot meet, which is seldom the middle of the picture."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from PIL import Image

_WIDTH = 800  # the shot is reduced to this, and lengths below are in its pixels
_FIRST, _LAST = 240, 560  # the spine lies between these
_PAPER_TOLERANCE = 22  # of 255, in each colour
_INK_CONTRAST = 45
_FAINTEST_FOLD = 6
_MOST_SKEW = 24  # from the head of the fold to its foot
_MOST_MARGIN_STROKES = 8  # changes of tone in one row
_NARROWEST_GUTTER = 3
_CLEAR_LEAD = 1.5  # of the best place over the next

_Samples = NDArray[np.int16]


def find_spine(shot: Image.Image) -> float:
    """As a share of the width: at the fold, else in the gutter, else in the middle of the print."""
    height = min(max(round(_WIDTH * shot.height / shot.width), 8), 2 * _WIDTH)
    small = shot.resize((_WIDTH, height), Image.Resampling.BOX, reducing_gap=2).convert("RGB")
    colours = np.asarray(small, dtype=np.int16)
    paper = np.median(colours[height // 4 : -height // 4, _FIRST:_LAST], axis=(0, 1))
    # A surround, a ruler or a line of the frame gives its rows another colour.
    row_colours = np.median(colours[:, _FIRST:_LAST], axis=1)
    on_paper = np.flatnonzero(np.abs(row_colours - paper).max(axis=1) < _PAPER_TOLERANCE)
    if len(on_paper) < 8:
        return 0.5
    grey = np.asarray(small.convert("L"), dtype=np.int16)
    return round(_spine(grey, on_paper) / _WIDTH, 4)


def _spine(grey: _Samples, on_paper: NDArray[np.intp]) -> float:
    # Of all upright lines, only the fold runs on through the margins above and below the text.
    third = len(on_paper) // 3
    head, foot = _line_in_margin(grey[on_paper[:third]]), _line_in_margin(grey[on_paper[-third:]])
    if head and foot and abs(head - foot) <= _MOST_SKEW:
        return (head + foot) / 2
    book = grey[on_paper[0] : on_paper[-1] + 1]
    inked = (np.abs(book - np.median(book[:, _FIRST:_LAST])) > _INK_CONTRAST).sum(axis=0)
    blank = [
        range(_FIRST + each.start, _FIRST + each.stop)
        for each in _stretches(inked[_FIRST:_LAST] == 0)
    ]
    lines = [x for x in (head, foot) if x]
    if gutter := _gutter(blank):
        return next((x for x in lines if abs(x - gutter) < _MOST_SKEW / 2), gutter)
    # One frame round both halves, a blank half, or columns without a frame.
    middle = _middle_of_the_print(inked, len(book))
    places = lines or [x for each in blank for x in _inner(each)]
    return min(places, key=lambda x: abs(x - middle), default=middle)


def _line_in_margin(rows: _Samples) -> float | None:
    strokes = (np.abs(np.diff(rows[:, _FIRST:_LAST])) > _PAPER_TOLERANCE).sum(axis=1)
    margin = rows[strokes <= min(np.quantile(strokes, 0.1) + 2, _MOST_MARGIN_STROKES)]
    if len(margin) < max(1, len(rows) / 20):
        return None
    profile = np.median(margin, axis=0)
    reach = _FIRST // 2
    around = sliding_window_view(profile[_FIRST - reach : _LAST + reach], 2 * reach + 1)
    depth = np.abs(np.median(around, axis=1) - profile[_FIRST:_LAST])
    lines = _stretches(depth > depth.max() / _CLEAR_LEAD)
    if depth.max() < _FAINTEST_FOLD:
        return None
    is_one_line = len(lines) <= 2 and lines[-1].stop - lines[0].start < reach  # or its two edges
    if not is_one_line:
        return None
    return _FIRST + (lines[0].start + lines[-1].stop) / 2


def _gutter(blank: list[range]) -> float | None:
    """The one clear gap between two frames, in a shot that was cleaned of its fold."""
    if not blank:
        return None
    widest, *others = sorted(blank, key=len, reverse=True)
    next_widest = len(others[0]) if others else 0
    is_clear = len(widest) >= max(_NARROWEST_GUTTER, _CLEAR_LEAD * next_widest)
    has_print_on_both_sides = widest.start > _FIRST and widest.stop < _LAST
    return (widest.start + widest.stop) / 2 if is_clear and has_print_on_both_sides else None


def _middle_of_the_print(inked: NDArray[np.intp], height: int) -> float:
    printed = np.flatnonzero((inked > 0) & (inked < 0.95 * height))  # more is the surround
    is_on_both_halves = len(printed) and printed[0] < _FIRST and printed[-1] > _LAST
    return float(printed[0] + printed[-1] + 1) / 2 if is_on_both_halves else _WIDTH / 2


def _inner(stretch: range) -> range:
    """A blank stretch without its edges, so that a cut keeps clear of the print."""
    inset = min((len(stretch) - 1) // 2, 5)
    return range(stretch.start + inset, stretch.stop - inset)


def _stretches(marked: NDArray[np.bool_]) -> list[range]:
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return [range(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]
