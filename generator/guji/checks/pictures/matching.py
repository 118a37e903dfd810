"""Finding one picture in another, and how well the two agree there."""

from itertools import product
from typing import NamedTuple

import numpy as np

from guji.checks.pictures.filters import Plane, blur, correlation, resized

_LEAST_OVERLAP = 0.7  # of the smaller picture, each way
_TILE = 32
_RIM = 12
_SLACK = 3  # pixels by which a tile may move, for a leaf that was straightened or shot again
_FREQUENCIES = 20
_SIGNATURE_SHAPE = (208, 160)


class Match(NamedTuple):
    score: float  # 1 for the same picture; other leaves of a book reach about 0.5
    unexplained: float  # the most that one tile disagrees, against a tile full of characters
    # The first picture's edges on the second, as shares of the second's width and height.
    left: float
    top: float
    right: float
    bottom: float

    @property
    def side(self) -> str:
        return "A" if self.left + self.right > 1 else "B"


def match(moved: Plane, fixed: Plane, factor: float = 1) -> Match:
    """Where a pattern, scaled by `factor`, lies best on another."""
    if abs(factor - 1) > 0.001:
        moved = resized(moved, factor)
    top, left = _best_corner(moved[::2, ::2], fixed[::2, ::2])
    height, width = fixed.shape
    return Match(
        *_agreement(moved, fixed, 2 * top, 2 * left),
        left=2 * left / width,
        top=2 * top / height,
        right=(2 * left + moved.shape[1]) / width,
        bottom=(2 * top + moved.shape[0]) / height,
    )


def _best_corner(moved: Plane, fixed: Plane) -> tuple[int, int]:
    rows, columns = map(_places, moved.shape, fixed.shape)
    products = correlation(moved, fixed, rows, columns)
    energies = _energies(moved, fixed.shape, -rows, -columns)
    energies *= _energies(fixed, moved.shape, rows, columns)
    # The floor keeps a nearly empty overlap from winning by chance.
    scores = products / np.sqrt(energies + 0.01 * energies.max() + 1e-9)
    row, column = np.unravel_index(scores.argmax(), scores.shape)
    return int(rows[row]), int(columns[column])


def _places(moved: int, fixed: int) -> Plane:
    overlap = max(1, round(_LEAST_OVERLAP * min(moved, fixed)))
    return np.arange(overlap - moved, fixed - overlap + 1)


def _energies(plane: Plane, window: tuple[int, ...], rows: Plane, columns: Plane) -> Plane:
    """The sum of squares under a window with its corner at each place."""
    sums = np.pad(np.square(plane, dtype=np.float64).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    height, width = plane.shape
    bands = sums[(rows + window[0]).clip(0, height)] - sums[rows.clip(0, height)]
    inside = bands[:, (columns + window[1]).clip(0, width)] - bands[:, columns.clip(0, width)]
    return np.asarray(inside.clip(0))


def _agreement(moved: Plane, fixed: Plane, top: int, left: int) -> tuple[float, float]:
    first_row, end_row = _inside_both(top, moved.shape[0], fixed.shape[0])
    first_column, end_column = _inside_both(left, moved.shape[1], fixed.shape[1])
    own = moved[first_row - top : end_row - top, first_column - left : end_column - left]
    height, width = own.shape
    own = _in_whole_tiles(own[::2, ::2])  # the pattern is smooth, so every other pixel tells all
    rows, columns = own.shape
    around = np.zeros((2 * (rows + _SLACK + 1), 2 * (columns + _SLACK + 1)), dtype=np.float32)
    under = np.pad(fixed, _SLACK)[first_row:, first_column:]
    under = under[: height + 2 * _SLACK, : width + 2 * _SLACK]
    around[: under.shape[0], : under.shape[1]] = under
    phases = {(y, x): around[y::2, x::2].copy() for y, x in product((0, 1), repeat=2)}
    shifted = [
        phases[down % 2, across % 2][down // 2 :, across // 2 :][:rows, :columns]
        for down, across in product(range(2 * _SLACK + 1), repeat=2)
    ]
    products = np.array([_tile_products(own, each) for each in shifted])
    other = shifted[int(products.sum(axis=(1, 2)).argmax())]
    own_energy, other_energy = _tile_products(own, own), _tile_products(other, other)
    own_total, other_total = own_energy.sum() + 1e-9, other_energy.sum() + 1e-9
    shared = products.max(axis=0) / np.sqrt(own_total * other_total)
    whole = (own_energy / own_total + other_energy / other_total) / 2
    unexplained = (whole - shared).max() / (np.quantile(whole, 0.9) + 1e-9)
    return min(float(shared.sum()), 1), float(unexplained)


def _inside_both(corner: int, moved: int, fixed: int) -> tuple[int, int]:
    """The overlap along one axis, without the rims, where one picture was cut and the other not."""
    first, end = max(corner, 0), min(corner + moved, fixed)
    rim = min(_RIM, (end - first) // 4)
    return first + rim, end - rim


def _in_whole_tiles(plane: Plane) -> Plane:
    return np.pad(plane, [(0, -side % _TILE) for side in plane.shape])


def _tile_products(first: Plane, second: Plane) -> Plane:
    tiled = (len(first) // _TILE, _TILE, -1, _TILE)
    return np.asarray(np.einsum("aibj,aibj->ab", first.reshape(tiled), second.reshape(tiled)))


def signatures(pattern: Plane) -> list[Plane]:
    """One for a half-leaf, or one for each half of a whole shot."""
    height, width = pattern.shape
    halves = np.array_split(pattern, 2, axis=1) if width > height else [pattern]
    return [_signature(half[::2, ::2]) for half in halves]


def _signature(pattern: Plane) -> Plane:
    """A short vector that a shift, a trim or a half turn hardly changes: the fine grain of the
    pattern's spectrum. The dot product of two is near 0 for different leaves."""
    spectrum = np.abs(np.fft.rfft2(pattern, _SIGNATURE_SHAPE))
    low = np.roll(spectrum, _FREQUENCIES, axis=0)[: 2 * _FREQUENCIES, 2:_FREQUENCIES]
    grain = low / (blur(low, 5) + 1e-6) - 1
    grain -= grain.mean()
    return np.asarray((grain / (np.linalg.norm(grain) + 1e-6)).ravel(), dtype=np.float16)
