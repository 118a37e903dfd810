"""rapidocr's two models: one finds the lines of a picture, the other reads a line.

rapidocr is given the path of its detector and is never asked for another model, so it has no
cause to download one. The recogniser is run directly, since rapidocr keeps only its best guess.
"""

import math
import os
import unicodedata
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from guji.errors import GujiError
from guji.messages import phrase
from guji.ocr.extra import installed_models
from guji.ocr.reading import Guess

Pixels = NDArray[np.uint8]  # rows of blue, green and red; or of grey
Corners = NDArray[np.float32]  # x and y of a line's four corners, clockwise from top left

_LINE_HEIGHT = 48  # the recogniser's
_STEP = 8  # pixels of such a line for each of its answers
_STOPS = "，。、；：？！"
# The recogniser passes over a character that it cannot name. A doubtful one is worth more.
_BLANK_WEIGHT = 0.1
_LEAST_CHANCE = 0.02
_MOST_GUESSES = 4


class Mark(NamedTuple):
    """A character in a line's picture."""

    guesses: tuple[Guess, ...]
    along: float  # its middle, as a share of the line's length


class Engine:
    def __init__(self) -> None:
        models = installed_models()
        # Unless this is set before it loads, onnxruntime reports its use to its maker.
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        try:
            import cv2
            import onnxruntime
            from rapidocr import RapidOCR
        except ImportError as error:
            raise GujiError(phrase("ocr.cannot_load", cause=error)) from error
        onnxruntime.disable_telemetry_events()
        cv2.setNumThreads(1)  # the executor has a process for each core
        self._detector: Any = RapidOCR(
            params={
                "Global.use_cls": False,
                "Global.use_rec": False,
                "Global.use_preprocess_img": False,
                "Global.log_level": "critical",
                "Det.model_path": str(models.detector),
                "Det.limit_side_len": 32,
                "EngineConfig.onnxruntime.intra_op_num_threads": 1,
                "EngineConfig.onnxruntime.inter_op_num_threads": 1,
            }
        )
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        self._recogniser = onnxruntime.InferenceSession(
            str(models.recogniser), options, providers=["CPUExecutionProvider"]
        )
        known = self._recogniser.get_modelmeta().custom_metadata_map["character"].splitlines()
        self._characters = ["", *known, " "]  # the first answer means "nothing here"
        self._weights = np.array([_is_wanted(each) for each in self._characters], np.float32)
        self._weights[0] = _BLANK_WEIGHT

    def find_lines(self, pixels: Pixels) -> list[Corners]:
        boxes = self._detector(pixels).boxes
        return [] if boxes is None else list(boxes.astype(np.float32))

    def read_line(self, pixels: Pixels) -> list[Mark]:
        """`pixels` runs from left to right: a column is turned so that its top is on the left."""
        import cv2

        height, length = pixels.shape[:2]
        width = max(round(length * _LINE_HEIGHT / height), 2 * _STEP)
        sized = cv2.resize(pixels, (width, _LINE_HEIGHT), interpolation=cv2.INTER_AREA)
        batch = sized.astype(np.float32).transpose(2, 0, 1)[None] / 127.5 - 1
        chances = self._recogniser.run(None, {"x": batch})[0][0] * self._weights
        is_marked = (chances.argmax(axis=1) > 0) & (chances.max(axis=1) > _LEAST_CHANCE)
        steps = np.flatnonzero(is_marked)
        # A character is several steps long, so answers side by side are about the same one.
        groups = np.split(steps, np.flatnonzero(np.diff(steps) > 1) + 1) if steps.size else []
        return [
            Mark(self._guesses(chances[group]), (float(group.mean()) + 0.5) / len(chances))
            for group in groups
        ]

    def _guesses(self, steps: NDArray[np.float32]) -> tuple[Guess, ...]:
        chances = steps[steps[:, 1:].max(axis=1).argmax(), 1:]
        best = sorted(np.flatnonzero(chances > _LEAST_CHANCE), key=lambda at: -chances[at])
        return tuple(
            Guess(self._characters[at + 1], math.floor(100 * chances[at]) / 100)
            for at in best[:_MOST_GUESSES]
        )


def _is_wanted(character: str) -> bool:
    """Latin letters and signs are what the recogniser makes of rules, specks and labels."""
    if len(character) != 1:
        return False
    name = unicodedata.name(character, "")
    is_script = name.startswith(("CJK UNIFIED", "CJK COMPAT", "HIRAGANA L", "KATAKANA L"))
    return is_script or character in f"〇々{_STOPS}"


@cache
def engine() -> Engine:
    """One for each worker, loaded for its first scan."""
    return Engine()
