"""The frame, stepping up round raised characters (高起), and the column lines."""

from collections.abc import Iterator
from itertools import pairwise

from guji.model.layout import Page, Rect, Ruling

Point = tuple[float, float]
Polyline = tuple[list[Point], float]  # with its weight


def _steps(page: Page) -> list[Rect]:
    """For each raised line, the room it needs inside the frame."""
    inner, columns, steps = page.inner_frame, page.columns, []
    for line in page.lines:
        box, first = line.box, line.characters[0]
        is_raised = first.box.top < inner.top - first.box.height / 4 and page.frame.holds(box)
        if line.vertical and is_raised and not first.font.outside:
            margin = box.width / 4
            left, right = max(box.left - margin, inner.left), min(box.right + margin, inner.right)
            around = box._replace(left=left, right=right)
            column = next((each for each in columns if each.left <= box.x <= each.right), around)
            steps.append(column._replace(top=box.top - line.head_space))
    return steps


def _skyline(box: Rect, steps: list[Rect]) -> list[Point]:
    """The top edge, from left to right."""
    inside = (
        x for step in steps for x in (step.left, step.right) if box.left + 1 < x < box.right - 1
    )
    points: list[Point] = []
    for left, right in pairwise(sorted({box.left, box.right, *(round(x, 1) for x in inside)})):
        top = min([box.top, *(s.top for s in steps if s.left <= (left + right) / 2 <= s.right)])
        points += [(left, top), (right, top)]
    return points


def frame_lines(page: Page, ruling: Ruling) -> Iterator[tuple[str, Polyline]]:
    outer, inner, space, steps = page.frame, page.inner_frame, ruling.spaces, _steps(page)

    def widened(step: Rect) -> Rect:
        left = outer.left if step.left <= inner.left + 1 else step.left - space.top
        right = outer.right if step.right >= inner.right - 1 else step.right + space.top
        return Rect(left, step.top - space.top, right, step.bottom)

    if ruling.outer_weight:
        top = _skyline(outer, [widened(step) for step in steps])
        ring = [*top, (outer.right, outer.bottom), (outer.left, outer.bottom), top[0]]
        yield "outer", (ring, ruling.outer_weight)
    top = _skyline(inner, steps)
    left, right = (inner.left, inner.bottom), (inner.right, inner.bottom)
    sides = ([left, top[0]], top, [top[-1], right], [right, left])
    for gap, side in zip(space, sides, strict=True):
        if gap and ruling.inner_weight:
            yield "inner", (side, ruling.inner_weight)
    for number, x in enumerate(_column_edges(page)):
        if ruling.column_weight and (number >= len(ruling.shown) or ruling.shown[number]):
            beside = [
                min([inner.top, *(s.top for s in steps if s.left <= at <= s.right)])
                for at in (x - 1, x + 1)
            ]
            yield "column", ([(x, max(beside)), (x, inner.bottom)], ruling.column_weight)


def _column_edges(page: Page) -> list[float]:
    """Right to left, with both edges of the centre strip."""
    inner, strip = page.inner_frame, page.strip
    edges = {
        round(x, 1)
        for box in (*page.columns, *([strip] if strip else []))
        for x in (box.left, box.right)
    }
    return sorted((x for x in edges if inner.left + 1 < x < inner.right - 1), reverse=True)
