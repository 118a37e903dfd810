"""Figures taken from one picture. The rules that judge them are in `quality.py`."""

import numpy as np
from msgspec import Struct
from PIL import Image

from guji.checks.pictures import detail
from guji.checks.pictures.filters import Plane, blur, shrink, spread
from guji.checks.pictures.sketch import Sketch
from guji.model.published import BOX_SCALE, Box

_MOST_SKEW = 12  # degrees that are searched
_SKEW_POINTS = 8000
_PROFILE_STEPS = 50
_LEAST_PATCH, _LEAST_HUES = 8, 7  # pixels of one hue, and hues out of twelve
# Down and across, from one corner of a triangle to the others.
_STEPS = (
    *((0, 1), (1, 0), (1, 1), (1, -1), (0, 2), (2, 0), (2, 2), (2, -2)),
    *((0, 4), (4, 0), (1, 2), (2, 1), (1, -2), (2, -1)),
)


class Measures(Struct, frozen=True, kw_only=True):
    brightness: float  # the median, from 0 to 255
    contrast: float  # of the strongest marks against their paper, from 0 to 1
    ink: float  # the share of the picture, margins aside, that characters and drawings cover
    edge_width: float  # in pixels
    grid_strength: float
    borders: tuple[float, ...]  # the depth of black at the left, top, right and bottom, as shares
    coloured_lines: list[Box]
    skew: float  # degrees clockwise
    chart: Box | None
    profile: list[float]  # darkness from top to bottom
    stroke_shapes: list[float]  # changes its sign when the picture is turned upside down


def measure(picture: Image.Image, sketch: Sketch) -> tuple[Measures, Image.Image]:
    """Also returns the piece of the picture, at full size, that best shows its quality."""
    boxes = detail.sample_boxes(picture, sketch)
    samples = [np.asarray(picture.crop(box).convert("L")) for box in boxes]
    grid, lines = detail.enlargement_grid(samples[:5]), detail.coloured_lines(picture)
    measures = Measures(
        brightness=float(np.median(sketch.grey[::4, ::4])),
        contrast=float(np.quantile(sketch.marks[8:-8, 8:-8], 0.999)),
        ink=float(inner(sketch.ink).mean()),
        edge_width=detail.edge_width(samples),
        grid_strength=grid,
        borders=_black_borders(sketch.grey),
        coloured_lines=lines,
        skew=_skew(sketch.darkness),
        chart=_colour_chart(sketch.picture),
        profile=_profile(sketch.darkness),
        stroke_shapes=_stroke_shapes(sketch),
    )
    shown = boxes[0]
    if lines:
        left, top, right, bottom = (edge / BOX_SCALE for edge in lines[0])
        shown = detail.box_round(picture, (left + right) / 2, (top + bottom) / 2)
    return measures, picture.crop(shown)


def _profile(darkness: Plane) -> list[float]:
    rows = darkness.mean(axis=1)
    return [float(band.mean()) for band in np.array_split(rows, _PROFILE_STEPS)]


def inner(plane: Plane) -> Plane:
    """Without the edges of the book, and the centre strip that even an empty leaf has."""
    height, width = plane.shape
    side = min(width // 8, height // 11) or 1
    return plane[height // 20 : -height // 20, side:-side]


def _black_borders(grey: Plane) -> tuple[float, ...]:
    is_black = grey < min(70, 0.35 * np.quantile(inner(grey)[::4, ::4], 0.8))
    depths = []
    for from_edge in (is_black, is_black.T, is_black[:, ::-1], is_black.T[:, ::-1]):
        runs = np.where(from_edge.all(axis=1), 0, from_edge.argmin(axis=1))  # 0 along another side
        depths.append(float(np.quantile(runs, 0.7)) / from_edge.shape[1])
    return tuple(depths)


def _skew(darkness: Plane) -> float:
    """The angle at which ink and rules fall into the sharpest columns."""
    height, width = darkness.shape
    middle = darkness[height // 30 : -height // 30, width // 30 : -width // 30]
    y, x = np.nonzero(middle > max(25, 0.3 * int(middle.max())))
    if len(x) < 200:
        return 0
    # Jitter, or the pixel grid itself would favour the upright.
    random = np.random.default_rng(0)
    chosen = random.permutation(len(x))[:_SKEW_POINTS]
    across, down = x[chosen] + random.random(len(chosen)) + height, y[chosen]

    def sharpness(degrees: float) -> float:
        columns = (across + down * np.tan(np.radians(degrees))).astype(np.intp)
        return float(np.square(np.bincount(columns)).sum())

    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.5), key=sharpness)
    best = max(rough + np.arange(-0.3, 0.31, 0.05), key=sharpness)
    # A drawing has no columns, and no angle stands out.
    is_clear = sharpness(best) > 1.05 * max(sharpness(best - 2), sharpness(best + 2))
    return float(best) if is_clear and sharpness(best) > 1.01 * sharpness(0) else 0


def _colour_chart(picture: Image.Image) -> Box | None:
    """Where flat patches of many strong hues lie, as on a chart and on no cover."""
    hue, saturation, value = (np.asarray(band) for band in picture.convert("HSV").split())
    is_patch = (saturation > 90) & (value > 70)
    if np.count_nonzero(np.bincount(hue[is_patch] // 22) >= _LEAST_PATCH) < _LEAST_HUES:
        return None
    for band in map(np.asarray, picture.split()):
        is_patch &= spread(band, 3, 3) - shrink(band, 3, 3) < 14
    hues = np.bincount(hue[is_patch] // 22, minlength=12)
    present = hues >= _LEAST_PATCH
    if present.sum() < _LEAST_HUES:
        return None
    # The commonest hues may be the cover's own.
    y, x = np.nonzero(is_patch & (present & (hues <= 3 * np.median(hues[present])))[hue // 22])
    left, right = (int(edge) * BOX_SCALE // picture.width for edge in (x.min(), x.max() + 1))
    top, bottom = (int(edge) * BOX_SCALE // picture.height for edge in (y.min(), y.max() + 1))
    return left, top, right, bottom


def _stroke_shapes(sketch: Sketch) -> list[float]:
    """How much commoner each small triangle of ink is than the same triangle turned over."""
    marks = inner(sketch.marks)
    marks = marks - blur(marks, 15)
    reach = 4
    height, width = marks.shape[0] - 2 * reach, marks.shape[1] - 2 * reach

    def moved(down: int, across: int) -> Plane:
        return marks[reach + down :, reach + across :][:height:2, :width:2]

    forward = np.array([moved(down, across).ravel() for down, across in _STEPS])
    backward = np.array([moved(-down, -across).ravel() for down, across in _STEPS])
    centre = moved(0, 0).ravel()
    odd = (forward * centre) @ forward.T - (backward * centre) @ backward.T
    return [float(v) for v in odd[np.triu_indices(len(_STEPS))] / (np.abs(centre**3).sum() + 1e-6)]
