"""A comparison cut into the rows that the page sets side by side."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from guji.collation.comparison import Comparison, Step

# Short enough that the two sides of a row stay level on a page.
_ROW_CHARACTERS = 72
# So much of the shared text after a difference stays in its row.
_CONTEXT = 4


@dataclass
class Row:
    a: range
    b: range
    is_moved: bool
    steps: list[Step]

    def __len__(self) -> int:
        return max(len(self.a), len(self.b))


def rows_of(comparison: Comparison) -> list[Row]:
    """A row begins at each leaf and heading of the first book, unless a difference spans it."""
    cutter = _Cutter(comparison)
    for step in comparison.steps():
        if step.kind == "moved":
            cutter.add_move(step)
        elif step.kind == "same":
            cutter.add_shared(step)
        else:
            cutter.add(step)
    return cutter.rows


class _Cutter:
    def __init__(self, comparison: Comparison) -> None:
        self.rows: list[Row] = []
        self._is_full = True
        self._moved = range(0)
        self._sentences = comparison.a.sentence_starts(), comparison.b.sentence_starts()
        leaves = comparison.a.leaves
        self._starts = {leaf.start + offset for leaf in leaves for offset, _ in leaf.sections}
        self._ordered_starts = sorted(self._starts)

    def add_move(self, step: Step) -> None:
        self._moved, self._is_full = step.a, False
        self.rows.append(Row(a=step.a[:0], b=step.b[:0], is_moved=True, steps=[step]))

    def add_shared(self, step: Step) -> None:
        a, b = step.a, step.b
        while a:
            room = _ROW_CHARACTERS
            if self._continues_row(a, b):
                room = max(room - len(self.rows[-1]), _CONTEXT)
            length = self._length_that_fits(a, b, room)
            self.add(Step("same", a[:length], b[:length]))
            a, b = a[length:], b[length:]
            self._is_full = bool(a)

    def add(self, step: Step) -> None:
        if not self._continues_row(step.a, step.b):
            is_moved = step.a.start in self._moved
            self.rows.append(Row(a=step.a[:0], b=step.b[:0], is_moved=is_moved, steps=[]))
        row = self.rows[-1]
        row.a, row.b = range(row.a.start, step.a.stop), range(row.b.start, step.b.stop)
        row.steps.append(step)
        self._is_full = len(row) > 2 * _ROW_CHARACTERS

    def _continues_row(self, a: range, b: range) -> bool:
        if self._is_full:
            return False
        row = self.rows[-1]
        begins_leaf_or_section = len(row) > 0 and len(a) > 0 and a.start in self._starts
        runs_on = row.b.stop == b.start and row.is_moved == (a.start in self._moved)
        return runs_on and not begins_leaf_or_section

    def _length_that_fits(self, a: range, b: range, room: int) -> int:
        """Up to the next leaf or heading, or else to the last full stop that there is room for."""
        following = bisect_right(self._ordered_starts, a.start)
        ends = [a.stop, *self._ordered_starts[following : following + 1]]
        length = min(ends) - a.start
        if length <= room + _CONTEXT:
            return length
        for starts, positions in zip(self._sentences, (a, b), strict=True):
            fitting = starts[
                bisect_right(starts, positions.start) : bisect_left(starts, positions[room] + 1)
            ]
            if fitting:
                return fitting[-1] - positions.start
        return room
