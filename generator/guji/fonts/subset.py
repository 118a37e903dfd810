"""Reading and cutting fonts with fontTools."""

import io
import logging
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from fontTools import subset
from fontTools.ttLib import TTFont

from guji.errors import GujiError
from guji.messages import phrase
from guji.model.source import SourceFile


@contextmanager
def _opened(file: SourceFile, number: int) -> Iterator[TTFont]:
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    try:
        with TTFont(file.path, fontNumber=number, recalcTimestamp=False, lazy=True) as font:
            yield font
    except Exception as error:  # fontTools lets whatever a damaged table causes pass
        cause = str(error) or type(error).__name__
        raise GujiError(phrase("fonts.unusable", path=file.path, error=cause)) from error


def covered_codes(file: SourceFile, number: int) -> list[int]:
    with _opened(file, number) as font:
        return sorted(font.getBestCmap() or ())


def cut_font(file: SourceFile, number: int, codes: Collection[int]) -> bytes:
    """WOFF2 with these characters, their vertical forms, and the font's licence."""
    options = subset.Options(hinting=False, desubroutinize=True, name_IDs=["*"])
    options.layout_features = ["vert", "vrt2", "ccmp"]
    cutter, output = subset.Subsetter(options), io.BytesIO()
    cutter.populate(unicodes=codes)
    with _opened(file, number) as font:
        cutter.subset(font)
        font.flavor = "woff2"
        font.save(output)
    return output.getvalue()
