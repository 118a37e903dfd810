"""A scan reduced to a small picture. All comparisons use it, so a scan is decoded only once."""

import io
from functools import cached_property

import numpy as np
from PIL import Image

from guji.checks.pictures.filters import Plane, blur, shrink, spread

HEIGHT = 400
_MOST_WIDTH = 2400
_LEAST_SIDE = 64
_LARGEST_STROKE = 17  # pixels of the sketch; a wider dark area is not ink
_LEAST_RULE = 35  # a straight stroke this long is part of the frame or a column line
_RIM = 5
_INK = 0.22  # how much darker than its paper; show-through is fainter


def reduce(picture: Image.Image) -> Image.Image:
    factor = min(HEIGHT / picture.height, _MOST_WIDTH / picture.width)
    width, height = (max(_LEAST_SIDE, round(side * factor)) for side in picture.size)
    if factor < 1 / 8:  # every other pixel is plenty, and four times as fast
        halved = (picture.width // 2 or 1, picture.height // 2 or 1)
        picture = picture.resize(halved, Image.Resampling.NEAREST)
    small = picture.resize((width, height), Image.Resampling.BILINEAR, reducing_gap=1.5)
    return small.convert("RGB")


def jpeg_bytes(picture: Image.Image) -> bytes:
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=80)
    return data.getvalue()


class Sketch:
    def __init__(self, picture: Image.Image, full_height: int) -> None:
        self.picture = picture
        self.grey: Plane = np.asarray(picture.convert("L"))
        self.full_height = full_height  # of the scan, in pixels

    @cached_property
    def darkness(self) -> Plane:
        """How much darker each pixel is than the paper round it, from 0 to 255."""
        side = _LARGEST_STROKE
        paper = shrink(spread(self.grey, side, side), side, side)
        # On a nearly black ground, noise would otherwise count as ink.
        darkness = (paper - self.grey) * np.float32(255) / np.maximum(paper, 80)
        return np.asarray(darkness, dtype=np.uint8)

    @cached_property
    def rules(self) -> Plane:
        """The part of the darkness that is frame and column lines."""
        upright = shrink(spread(self.darkness, 3, 3), _LEAST_RULE + 2, 1)
        level = shrink(spread(self.darkness, 3, 3), 1, _LEAST_RULE + 2)
        lines = np.maximum(spread(upright, _LEAST_RULE + 2, 1), spread(level, 1, _LEAST_RULE + 2))
        return np.asarray(np.minimum(lines, self.darkness))

    @cached_property
    def marks(self) -> Plane:
        """Characters and drawings: the darkness without what every leaf has, from 0 to 1."""
        return np.asarray((self.darkness - self.rules) / np.float32(255))

    @cached_property
    def ink(self) -> Plane:
        """Where the marks are dark enough to be ink."""
        return np.asarray(self.marks > _INK)

    @cached_property
    def pattern(self) -> Plane:
        """The marks, softened and round zero, as pictures are compared."""
        pattern = blur(blur(self.marks, 3), 3) - blur(self.marks, 11)
        # A cut through the spine's shadow leaves a stroke that the uncut picture does not have.
        pattern[:, :_RIM] = pattern[:, -_RIM:] = pattern[:_RIM] = pattern[-_RIM:] = 0
        return np.asarray(pattern)

    def scaled(self, factor: float) -> "Sketch":
        width, height = (max(1, round(side * factor)) for side in self.picture.size)
        return Sketch(self.picture.resize((width, height)), self.full_height)

    @property
    def scale(self) -> float:
        """Pixels of the sketch to a pixel of the scan."""
        return len(self.grey) / self.full_height
