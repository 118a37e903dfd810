"""Paper, and a carved block that prints on it unevenly. Every random choice is seeded."""

import zlib
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter, ImageFont

Rect = tuple[float, float, float, float]
Colour = tuple[int, int, int]

PAPER: Colour = (232, 217, 184)
INK: Colour = (38, 32, 28)
VERMILION: Colour = (186, 58, 40)

_EM = 200
_FONT_FOLDERS = ("/usr/share/fonts", "/Library/Fonts", "/System/Library/Fonts", "C:/Windows/Fonts")
_FONT_FILES = ("NotoSerifCJK-Regular.ttc", "SourceHanSerif*", "Songti.ttc", "simsun.ttc")


def find_font() -> Path | None:
    found = (sorted(Path(d).rglob(name)) for name in _FONT_FILES for d in _FONT_FOLDERS)
    return next((paths[0] for paths in found if paths), None)


@cache
def _glyph(font: Path, character: str) -> Image.Image:
    face = ImageFont.truetype(font, _EM, layout_engine=ImageFont.Layout.BASIC)
    glyph = Image.new("L", (_EM, _EM))
    baseline = (_EM / 2, _EM * 0.88)
    ImageDraw.Draw(glyph).text(baseline, character, 255, face, "ms", stroke_width=2)
    return glyph


def _random(seed: str) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(seed.encode()))


def _clouds(
    random: np.random.Generator, size: tuple[int, int], across: int, down: int
) -> NDArray[np.float32]:
    """Smooth noise round zero, with features of about this many pixels."""
    coarse = random.standard_normal((size[1] // down + 2, size[0] // across + 2), np.float32)
    return np.asarray(Image.fromarray(coarse).resize(size, Image.Resampling.BICUBIC))


def paper(size: tuple[int, int], seed: str, colour: Colour = PAPER) -> Image.Image:
    """Handmade paper: cloudy, fibrous, and browned at the edges."""
    random = _random(seed)
    grain = sum(
        strength * _clouds(random, size, across, down)
        for strength, across, down in ((0.010, 260, 260), (0.006, 30, 30), (0.007, 40, 4))
    )
    x, y = (np.abs(np.linspace(-1, 1, side)) for side in size)
    age = 0.07 * (x[None, :] ** 14 + y[:, None] ** 14) + grain
    shade = 1 - age[..., None] * np.array([0.8, 1.0, 1.45])
    return Image.fromarray((shade * colour).clip(0, 255).astype(np.uint8))


class Block:
    """What is left standing on a block, as a mask."""

    def __init__(self, size: tuple[int, int], font: Path, seed: str) -> None:
        self.mask = Image.new("L", size)
        self.draw = ImageDraw.Draw(self.mask)
        self._font, self._random = font, _random(seed)

    def character(self, character: str, box: Rect) -> None:
        """Fill the box, as a hand would: never twice quite the same."""
        left, top, right, bottom = box
        scale, tilt, dx, dy = self._random.normal((1, 0, 0, 0), (0.018, 0.7, 0.8, 0.8))
        size = round((right - left) * scale), round((bottom - top) * scale)
        glyph = _glyph(self._font, character).rotate(tilt, Image.Resampling.BILINEAR)
        corner = round((left + right - size[0]) / 2 + dx), round((top + bottom - size[1]) / 2 + dy)
        self.mask.paste(255, corner, glyph.resize(size, Image.Resampling.LANCZOS))

    def column(self, text: str, x: float, top: float, size: float) -> list[tuple[str, Rect]]:
        """Carve characters downwards from `top`, and return their boxes."""
        tops = (top + 1.08 * size * row for row in range(len(text)))
        boxes = [(x - size / 2, y, x + size / 2, y + size) for y in tops]
        for character, box in zip(text, boxes, strict=True):
            self.character(character, box)
        return list(zip(text, boxes, strict=True))

    def wear(self, box: Rect) -> None:
        """Rub a place until it cannot be read."""
        left, top, right, bottom = map(round, box)
        worn = self.mask.crop((left, top, right, bottom)).filter(ImageFilter.GaussianBlur(7))
        self.mask.paste(worn.point(lambda value: value * 0.85), (left, top))

    def print_on(self, sheet: Image.Image, colour: Colour = INK) -> None:
        size = self.mask.size
        relief = np.asarray(self.mask.filter(ImageFilter.GaussianBlur(1.1))) / 255
        rough = 0.09 * _clouds(self._random, size, 3, 3) + 0.05 * _clouds(self._random, size, 90, 9)
        inked = ((relief + rough * (relief > 0.05) - 0.42) * 3.5 + 0.5).clip(0, 1)
        density = (0.92 + 0.04 * _clouds(self._random, size, 150, 110)).clip(0, 1)
        sheet.paste(colour, mask=Image.fromarray((255 * inked * density).astype(np.uint8)))
