"""Looking again, more closely, at a line in which the detector joined main text and a note."""

from collections.abc import Iterable, Sequence
from statistics import median

import cv2
import numpy as np

from guji.ocr.engine import Corners, Pixels
from guji.ocr.lines import FoundLine, detect, extent, read_line
from guji.ocr.reading import DOUBTFUL, Sign

_MOST_LOOKS = 3  # on one scan, so that a bad scan does not take much longer than a good one
_LINE_WIDTHS = (100, 170)  # pixels; the detector parts a line differently at each
_DOUBTFUL_SHARE = 0.1
_LEGIBLE_SHARE = 0.7


def read_lines(pixels: Pixels, found: Sequence[Corners]) -> list[FoundLine]:
    read = [(corners, line) for corners in found if (line := read_line(pixels, corners))]
    lines = [line for _, line in read]
    if not lines or _sure_count(lines) < _LEGIBLE_SHARE * sum(len(line.signs) for line in lines):
        return lines
    usual_width = median(extent(corners)[0] for corners, _ in read)
    suspects = [
        (corners, line)
        for corners, line in read
        if extent(corners)[0] >= usual_width and not line.is_level
        if _doubts(line) >= max(2, _DOUBTFUL_SHARE * len(line.signs))
    ]
    for corners, line in sorted(suspects, key=lambda pair: -_doubts(pair[1]))[:_MOST_LOOKS]:
        others = [other for other in lines if other is not line]
        choices = [[*others, *_look(pixels, corners, width)] for width in _LINE_WIDTHS]
        best = max(choices, key=_worth)
        if _worth(best) > _worth(lines) + 1:
            lines = best
    return _without_doubles(lines)


def _worth(lines: Sequence[FoundLine]) -> int:
    return _sure_count(_without_doubles(lines))


def _look(pixels: Pixels, corners: Corners, width: int) -> list[FoundLine]:
    left, top, wide, tall = cv2.boundingRect(corners)
    left, top = max(left, 0), max(top, 0)
    cut = pixels[top : top + tall, left : left + wide]
    paper = np.median(cut.reshape(-1, 3), axis=0).tolist()
    margin = wide // 4
    alone = cv2.copyMakeBorder(
        cut, margin, margin, margin, margin, cv2.BORDER_CONSTANT, value=paper
    )
    origin = np.array((left - margin, top - margin), np.float32)
    parts = detect(np.asarray(alone, np.uint8), width / wide)
    return [line for part in parts if (line := read_line(pixels, part + origin))]


def _without_doubles(lines: Sequence[FoundLine]) -> list[FoundLine]:
    """Where lines overlap and both have a character in one place, the surer one is kept."""
    signs = [(sign, number) for number, line in enumerate(lines) for sign in line.signs]
    signs.sort(key=lambda pair: -pair[0].guesses[0].chance)
    boxes = np.array([sign.box for sign, _ in signs]).reshape(-1, 4)
    owners = np.array([number for _, number in signs])
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    is_kept = np.zeros(len(signs), bool)
    for at, box in enumerate(boxes):
        sides = np.minimum(box[2:], boxes[:, 2:]) - np.maximum(box[:2], boxes[:, :2])
        overlaps = 2 * sides.clip(0).prod(axis=1) > np.minimum(areas, areas[at])
        is_kept[at] = not (overlaps & is_kept & (owners != owners[at])).any()
    kept = {pair for pair, keeps in zip(signs, is_kept, strict=True) if keeps}
    thinned = (
        line.with_signs(sign for sign in line.signs if (sign, number) in kept)
        for number, line in enumerate(lines)
    )
    return [line for line in thinned if line.signs]


def _is_sure(sign: Sign) -> bool:
    return sign.guesses[0].chance >= DOUBTFUL


def _doubts(line: FoundLine) -> int:
    return sum(not _is_sure(sign) for sign in line.signs)


def _sure_count(lines: Iterable[FoundLine]) -> int:
    return sum(_is_sure(sign) for line in lines for sign in line.signs)
