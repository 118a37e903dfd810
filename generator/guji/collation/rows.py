"""A comparison cut into the rows that the page sets side by side."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from guji.collation.comparison import Comparison, Step

# Short enough that the two sides of a row stay level on a page.
_ROW_CHARACTERS = 72


@dataclass
class Row:
    """A row never runs from one leaf of the first book to the next, unless a difference does."""

    a: range
    b: range
    is_moved: bool
    steps: list[Step]


def rows_of(comparison: Comparison) -> list[Row]:
    leaf_starts = comparison.a.leaf_starts
    begins_leaf = set(leaf_starts)
    rows: list[Row] = []
    moved = range(0)
    for whole in comparison.steps():
        if whole.kind == "moved":
            moved = whole.a
            rows.append(Row(a=whole.a[:0], b=whole.b[:0], is_moved=True, steps=[whole]))
            continue
        for step in _pieces(whole, leaf_starts):
            is_moved = step.a.start in moved
            starts_leaf = bool(step.a) and step.a.start in begins_leaf
            if not rows or not _has_room(rows[-1], step, is_moved, starts_leaf):
                rows.append(Row(a=step.a[:0], b=step.b[:0], is_moved=is_moved, steps=[]))
            row = rows[-1]
            row.a, row.b = range(row.a.start, step.a.stop), range(row.b.start, step.b.stop)
            row.steps.append(step)
    return rows


def _has_room(row: Row, step: Step, is_moved: bool, starts_leaf: bool) -> bool:
    if not row.a and not row.b:
        return True
    runs_on = row.b.stop == step.b.start and row.is_moved == is_moved
    length = max(len(row.a) + len(step.a), len(row.b) + len(step.b))
    return runs_on and not starts_leaf and length <= _ROW_CHARACTERS


def _pieces(step: Step, leaf_starts: list[int]) -> Iterator[Step]:
    """Text that is the same, cut at each leaf and to the length of a row."""
    if step.kind != "same":
        yield step
        return
    done = 0
    while done < len(step.a):
        end = done + _ROW_CHARACTERS
        following = bisect_right(leaf_starts, step.a[done])
        if following < len(leaf_starts):
            end = min(end, leaf_starts[following] - step.a.start)
        yield Step("same", step.a[done:end], step.b[done:end])
        done = end
