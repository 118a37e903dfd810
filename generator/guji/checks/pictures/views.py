"""Finding a scan's picture in another's, though it was turned, scaled or straightened."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from PIL import Image

from guji.checks.pictures.filters import Plane
from guji.checks.pictures.matching import Match, match
from guji.checks.pictures.scan import Scan

Turn = Literal["", "half", "left", "right", "mirror"]

SAME = 0.7  # other leaves of one book score up to 0.55
CERTAIN = 0.9
_PROMISING = 0.5
_GAIN = 0.03  # by which a less plain explanation must be better
_SCALE_STEP = 1.015
_TRIMS = (1.03, 1.06, 1.09, 1.125, 1.16, 1.2)
_MOST_ZOOM = 5
_SAME_GRAIN = 0.1  # beyond it, a scaled pattern is unlike the pattern of a scaled picture


class View(NamedTuple):
    """How a picture was made from another, and how well that explains it."""

    match: Match
    turn: Turn = ""
    scale: float = 1  # its pixels to one of the other's

    @property
    def score(self) -> float:
        return self.match.score


def plain_view(scan: Scan, other: Scan) -> View:
    """As a mere cut from the other, perhaps straightened."""
    view = _view(scan, other)
    skew = scan.measures.skew - other.measures.skew
    if view.score < CERTAIN and abs(skew) > 0.5:
        view = _better(view, _view(scan, other, degrees=skew))
    if _PROMISING <= view.score < CERTAIN:  # not every picture has a clear skew
        for degrees in (-1, 1):
            view = _better(view, _view(scan, other, degrees=degrees))
    return view


def best_view(scan: Scan, other: Scan) -> View:
    """The plainest explanation that fits."""
    view = plain_view(scan, other)
    by_height = scan.facts.height / other.facts.height
    if view.score < CERTAIN and abs(by_height - 1) > 0.01:
        view = _better(view, _view(scan, other, scale=by_height))
    for trial in _unusual_views(scan, other, by_height):
        if view.score >= SAME:
            break
        view = _better(view, _view(scan, other, *trial))
    if view.scale != 1 or SAME <= view.score < CERTAIN:
        for scale in (view.scale * _SCALE_STEP, view.scale / _SCALE_STEP):
            view = _better(view, _view(scan, other, view.turn, scale))
    return view


def _unusual_views(
    scan: Scan, other: Scan, by_height: float
) -> Iterator[tuple[Turn, float, float]]:
    turns: tuple[Turn, ...] = ("half", "mirror", "left", "right")
    for turn in turns:
        yield turn, 1, 0
    for trim in _TRIMS:
        yield "", by_height * trim, 0
    if abs(by_height - 1) > 0.05:
        yield "half", by_height, 0
    for degrees in (-1.8, 1.8):  # each half of a shot may have been straightened on its own
        yield "", 1, degrees


def _better(plain: View, other: View) -> View:
    return other if other.score > plain.score + _GAIN else plain


def _view(scan: Scan, other: Scan, turn: Turn = "", scale: float = 1, degrees: float = 0) -> View:
    factor = other.sketch.scale / scan.sketch.scale / scale
    if not 1 / _MOST_ZOOM < factor < _MOST_ZOOM:
        return View(Match(0, 1, 0, 0, 1, 1))
    sketch = scan.sketch
    if abs(factor - 1) > _SAME_GRAIN:
        sketch, factor = sketch.scaled(factor), 1
    pattern = _turned_back(sketch.pattern, turn)
    if degrees:
        picture = Image.fromarray(np.ascontiguousarray(pattern))
        pattern = np.asarray(picture.rotate(degrees, Image.Resampling.BILINEAR))
    return View(match(pattern, other.sketch.pattern, factor), turn, scale)


def _turned_back(pattern: Plane, turn: Turn) -> Plane:
    if turn == "mirror":
        return pattern[:, ::-1]
    return np.rot90(pattern, ("", "right", "half", "left").index(turn))
