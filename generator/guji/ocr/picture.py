"""Reading one picture: its lines, less what shows through the paper, and its centre strip."""

import math
from collections.abc import Sequence

import numpy as np
from PIL import Image

from guji.model.published import BOX_SCALE
from guji.ocr.centre_strip import find_strips
from guji.ocr.engine import Pixels
from guji.ocr.lines import FoundLine, find_lines, narrowed
from guji.ocr.reading import Reading, Sign, mean_chance
from guji.ocr.second_look import read_lines

_MOST_PIXELS = 12_000_000
_LEAST_SIDE = 48
_LONGEST_SIDE = 30_000  # OpenCV can cut nothing out of a longer picture
_FAINT = 0.45  # of the usual contrast between ink and paper
_LEAST_CHANCE = 0.35  # a line that reads worse is a drawing, a seal or a stain


def read_picture(picture: Image.Image) -> Reading:
    by_area = math.sqrt(picture.width * picture.height / _MOST_PIXELS)
    factor = math.ceil(max(by_area, max(picture.size) / _LONGEST_SIDE))
    if min(picture.size) < _LEAST_SIDE * factor:
        return Reading(*picture.size)
    pixels = np.ascontiguousarray(np.asarray(picture.reduce(factor).convert("RGB"))[:, :, ::-1])
    return sort_lines(pixels, read_lines(pixels, find_lines(pixels)))


def sort_lines(pixels: Pixels, lines: Sequence[FoundLine]) -> Reading:
    lines = _without_show_through(pixels, lines)
    strips = find_strips(pixels, lines)
    in_strip = [line for strip in strips for line in strip.lines]
    body = [line for line in lines if line not in in_strip]
    text = (narrowed(line, body) for line in body)
    return Reading(
        width=pixels.shape[1],
        height=pixels.shape[0],
        lines=tuple(line for line in text if mean_chance(line) >= _LEAST_CHANCE),
        strip=tuple(line.signs for line in in_strip),
        numbers=tuple(strip.number for strip in strips if strip.number),
    )


def _without_show_through(pixels: Pixels, lines: Sequence[FoundLine]) -> list[FoundLine]:
    contrasts = {sign: _contrast(pixels, sign) for line in lines for sign in line.signs}
    if not contrasts:
        return []
    least = _FAINT * np.quantile(list(contrasts.values()), 0.75)
    kept = (line.with_signs(s for s in line.signs if contrasts[s] >= least) for line in lines)
    return [line for line in kept if line.signs]


def _contrast(pixels: Pixels, sign: Sign) -> float:
    """In the colour where it is greatest, so that red ink counts."""
    height, width = pixels.shape[:2]
    left, top, right, bottom = sign.box
    rows = slice(top * height // BOX_SCALE, bottom * height // BOX_SCALE + 1, 2)
    columns = slice(left * width // BOX_SCALE, right * width // BOX_SCALE + 1, 2)
    colours = pixels[rows, columns].reshape(-1, 3)
    if not colours.size:
        return 0
    darkest, lightest = np.quantile(colours, (0.02, 0.98), axis=0)
    return float((lightest - darkest).max())
