"""Gaps and repeats in the leaf numbers that a volume's centre strips print."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

_FARTHEST_SHEETS = 3  # across more unread leaves, anything may have happened
_SAME_LEAF = 80  # percent of their text


class Numbered(NamedTuple):
    leaf: str
    value: int
    sheet: float  # how many printed leaves of the volume lie before it
    text: str = ""  # what the machine read on the leaf


class Break(NamedTuple):
    before: Numbered
    after: Numbered

    @property
    def skipped(self) -> float:
        """How many numbers are passed over. Below zero, the numbers lag behind the leaves."""
        return self.after.value - self.before.value - (self.after.sheet - self.before.sheet)


def find_breaks(
    numbers: Sequence[Numbered], other_halves: Sequence[Numbered] = ()
) -> Iterator[Break]:
    """`numbers` are in order, and from the same side of their scans."""
    # The fold cuts a number in two, and half of 三 may be 二. A rule across the strip may be 一.
    others = {other.sheet: other.value for other in other_halves if other.value > 1}
    numbers = [each for each in numbers if others.get(each.sheet, each.value) == each.value]
    trusted = [number for at, number in enumerate(numbers) if not _is_misread(numbers, at)]
    steps = [Break(*pair) for pair in pairwise(trusted)]
    for at, step in enumerate(steps):
        distance = step.after.sheet - step.before.sheet
        is_near_a_run = any(each.skipped == 0 for each in steps[max(at - 2, 0) : at + 3])
        # Each chapter (卷) starts again at 1, and unnumbered leaves may lie between.
        may_be_new_chapter = step.after.value <= distance
        is_fault = step.skipped >= 1 or step.after.value <= step.before.value
        if is_fault and is_near_a_run and not may_be_new_chapter and distance <= _FARTHEST_SHEETS:
            yield step


def _is_misread(numbers: Sequence[Numbered], at: int) -> bool:
    """Whether its neighbours agree with each other and not with it, and it is no copy of one."""
    from rapidfuzz.fuzz import ratio

    if not 0 < at < len(numbers) - 1:
        return False
    before, own, after = numbers[at - 1 : at + 2]
    if own.text and max(ratio(own.text, other.text) for other in (before, after)) > _SAME_LEAF:
        return False
    return Break(before, after).skipped == 0 and Break(before, own).skipped != 0
