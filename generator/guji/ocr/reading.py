"""What the machine saw on one scan, as it is stored. `text.py` makes a leaf's text of it."""

from typing import Literal

from msgspec import Struct

from guji.model.published import Box

# Raise this whenever the same scan would give another reading: every scan is then read again.
RECIPE = 1

DOUBTFUL = 0.8  # a chance below this

Side = Literal["left", "middle", "right"]


class Guess(Struct, frozen=True, array_like=True, gc=False):
    character: str
    chance: float


class Sign(Struct, frozen=True, array_like=True, gc=False):
    """One character on the scan, with what it may be, the likeliest first."""

    guesses: tuple[Guess, ...]
    box: Box


Line = tuple[Sign, ...]


class LeafNumber(Struct, frozen=True):
    """The number that is printed in a centre strip."""

    value: int
    side: Side  # of the scan
    box: Box


class Reading(Struct, frozen=True):
    width: int
    height: int
    lines: tuple[Line, ...] = ()  # in no order
    strip: tuple[Line, ...] = ()  # the centre strip, and a running title outside the frame
    numbers: tuple[LeafNumber, ...] = ()


def likeliest_text(line: Line) -> str:
    return "".join(sign.guesses[0].character for sign in line)


def mean_chance(line: Line) -> float:
    return sum(sign.guesses[0].chance for sign in line) / len(line) if line else 0
