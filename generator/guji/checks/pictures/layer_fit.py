"""How well a text layer's boxes lie on the ink, and how far they would have to move."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from guji.checks.pictures.filters import Plane, blur, correlation
from guji.checks.pictures.sketch import Sketch
from guji.model.published import BOX_SCALE, Box, TextLayer
from guji.model.text import searchable_text

_REACH = 40  # pixels of the sketch that are searched each way
_GLYPH_SIDE = 12
_LEAST_PAIRS = 20
_MOST_GLYPHS = 1000


class LayerFit(Struct, frozen=True, kw_only=True):
    """Fits are correlations: real character boxes reach 0.6 to 0.9, an even grid 0.2 to 0.5."""

    as_placed: float
    best: float  # after the best shift
    shift: tuple[float, float]  # to the right and down, in pixels of the scan
    part_shifts: list[tuple[float, float]]  # the same for each quarter that fits well
    ink_covered: float  # the share of the ink that lies in or beside a box
    boxes_on_ink: float
    box_area: float  # as a share of the picture
    likeness: float | None  # see `_glyph_likeness`


def fit_layer(text_layer: TextLayer, sketch: Sketch) -> LayerFit:
    drawn = _drawn(text_layer.boxes, sketch.marks.shape)
    layer, ink = _blobs(drawn), _blobs(sketch.marks)
    fits = _fits(layer, ink)
    to_scan = sketch.full_height / len(ink)
    part_shifts = []
    height, width = ink.shape
    for rows in (np.s_[: height // 2], np.s_[height // 2 :]):
        for columns in (np.s_[: width // 2], np.s_[width // 2 :]):
            part = _fits(layer[rows, columns], ink[rows, columns], _REACH // 3)
            if part.max() > 0.5 and drawn[rows, columns].sum() > drawn.sum() / 10:
                part_shifts.append(_peak(part, to_scan))
    near_box, near_ink = blur(drawn, 9) > 0.02, blur(sketch.ink, 9) > 0.02
    return LayerFit(
        as_placed=float(fits[len(fits) // 2, fits.shape[1] // 2]),
        best=float(fits.max()),
        shift=_peak(fits, to_scan),
        part_shifts=part_shifts,
        ink_covered=float((sketch.ink & near_box).sum() / (sketch.ink.sum() + 1)),
        boxes_on_ink=float((drawn * near_ink).sum() / (drawn.sum() + 1e-6)),
        box_area=float(drawn.mean()),
        likeness=_glyph_likeness(text_layer, sketch.marks, _peak(fits, 1)),
    )


def _glyph_likeness(layer: TextLayer, marks: Plane, shift: tuple[float, float]) -> float | None:
    """How much more alike the ink is in two boxes of the same character than in any two.

    Near 0 over another leaf, however well the boxes fit it. None if too few characters recur.
    """
    text, boxes = searchable_text(layer.runs)[:_MOST_GLYPHS], layer.boxes[:_MOST_GLYPHS]
    height, width = marks.shape
    edges = np.array(boxes) / BOX_SCALE * (width, height, width, height) + (*shift, *shift)
    steps = (np.arange(_GLYPH_SIDE) + 0.5) / _GLYPH_SIDE
    x = (edges[:, 0, None] + (edges[:, 2] - edges[:, 0])[:, None] * steps).astype(int)
    y = (edges[:, 1, None] + (edges[:, 3] - edges[:, 1])[:, None] * steps).astype(int)
    glyphs = marks[y.clip(0, height - 1)[:, :, None], x.clip(0, width - 1)[:, None, :]]
    darkness = glyphs.mean(axis=(1, 2))
    is_inked = darkness > max(0.01, 0.4 * np.quantile(darkness, 0.8))  # empty boxes are all alike
    codes, glyphs = np.array(list(map(ord, text)))[is_inked], glyphs[is_inked]
    same = np.triu(codes[:, None] == codes, 1)
    if same.sum() < _LEAST_PAIRS:
        return None
    # Strokes keep their pattern when a box is a little off, and so does the size of its spectrum.
    shapes = np.abs(np.fft.rfft2(glyphs)).reshape(len(glyphs), -1)
    shapes = (shapes - shapes.mean(axis=0)) / (shapes.std(axis=0) + 1e-6)
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-6
    first, second = np.nonzero(same)
    return float((shapes[first] * shapes[second]).sum(axis=1).mean())


def fit_elsewhere(layer: TextLayer, marks: Plane) -> tuple[float, float | None]:
    """The best fit and the glyphs' likeness on other marks: another leaf's, or turned over."""
    fits = _fits(_blobs(_drawn(layer.boxes, marks.shape)), _blobs(marks))
    likeness = _glyph_likeness(layer, marks, _peak(fits, 1))
    return float(fits.max()), likeness


def _drawn(boxes: Sequence[Box], shape: tuple[int, ...]) -> Plane:
    """The share of each pixel that a box covers."""
    height, width = shape
    edges = np.array(boxes, dtype=np.float32) / BOX_SCALE * (width, height, width, height)
    # A character does not fill its box, and boxes that touch would show no characters at all.
    inset = (edges[:, 2:] - edges[:, :2]) * 0.08
    starts, ends = edges[:, :2] + inset, edges[:, 2:] - inset

    def covered(axis: int, count: int) -> Plane:
        pixels = np.arange(count)
        overlap = np.minimum(ends[:, axis, None], pixels + 1)
        return np.asarray((overlap - np.maximum(starts[:, axis, None], pixels)).clip(0), np.float32)

    return np.asarray((covered(1, height).T @ covered(0, width)).clip(0, 1))


def _blobs(plane: Plane) -> Plane:
    """Characters as blobs, round zero."""
    return np.asarray(blur(blur(plane, 3), 3) - blur(plane, 31))


def _fits(layer: Plane, ink: Plane, reach: int = _REACH) -> Plane:
    shifts = np.arange(-reach, reach + 1)
    scale = np.sqrt(np.square(layer).sum() * np.square(ink).sum()) + 1e-6
    return np.asarray(correlation(layer, ink, shifts, shifts) / scale)


def _peak(fits: Plane, to_scan: float) -> tuple[float, float]:
    """The best shift, between pixels."""
    row, column = map(int, np.unravel_index(fits.argmax(), fits.shape))

    def refined(line: Plane, at: int) -> float:
        before, peak, after = line[[max(at - 1, 0), at, min(at + 1, len(line) - 1)]]
        between = (after - before) / (2 * (2 * peak - before - after) + 1e-9)
        return float(at - len(line) // 2 + between)

    return refined(fits[row], column) * to_scan, refined(fits[:, column], row) * to_scan
