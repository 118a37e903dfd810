"""What a TIFF master must be. Clauses 5.2.1, 5.4 and 9.3."""

import io
from collections.abc import Iterator

import numpy as np
from PIL import Image

from guji.checks.outcome import Fault
from guji.messages import phrase
from guji.readers.paged.kinds import raster_kind
from guji.rules import delivery as rules

_LEAST_PIXELS, _LEAST_DPI, _MOST_SKEW = 33_000_000, 399.5, 0.2


def tiff_faults(data: bytes) -> Iterator[Fault]:
    if raster_kind(data) != "TIFF":
        yield rules.TIFF_FORM, phrase("check.not_a_tiff")
        return
    with Image.open(io.BytesIO(data)) as master:
        bits, packing = getattr(master, "tag_v2", {}).get(258, (1,)), master.info.get("compression")
        if master.mode != "RGB" or set(bits) != {8} or packing != "tiff_lzw":
            what = f"{master.mode}, {sum(bits)} bit, {packing}"
            yield rules.TIFF_FORM, phrase("check.master_is", form=what)
        dpi, pixels = float(min(master.info.get("dpi", (0,)))), master.width * master.height
        if not (dpi >= _LEAST_DPI or pixels >= _LEAST_PIXELS):
            detail = phrase("check.resolution_is", dpi=dpi, megapixels=pixels / 1e6)
            yield rules.TIFF_RESOLUTION, detail
        if not master.info.get("icc_profile"):
            yield rules.TIFF_PROFILE, phrase("check.no_profile")


def skew_faults(grey: "np.ndarray[tuple[int, ...], np.dtype[np.uint8]]") -> Iterator[Fault]:
    """The angle at which the ink falls into the sharpest columns."""
    y, x = np.nonzero(grey < 0.6 * np.median(grey))
    if len(x) < 200:
        return
    step = len(x) // 100_000 + 1
    # Jitter, or the pixel grid itself would favour the upright.
    y, across = y[::step], x[::step] + np.random.default_rng(0).random(len(x[::step]))
    angles = np.arange(-60, 61) / 20
    shifted = ((across + y * np.tan(np.radians(angle)) + len(grey)).astype(int) for angle in angles)
    scores = np.array([np.square(np.bincount(columns), dtype=float).sum() for columns in shifted])
    angle = abs(angles[scores.argmax()])
    if angle > _MOST_SKEW + 0.01 and scores.max() > 1.01 * scores[len(angles) // 2]:
        yield rules.SKEW, phrase("check.skewed", degrees=float(angle))
