"""A page's lines as tiers of columns, in reading order, whatever order the XML has."""

from statistics import median
from typing import NamedTuple

from guji.model.layout import Line, Page, Picture, Rect, bounds


class Item(NamedTuple):
    box: Rect  # turned, on a horizontal page, so that it too reads as columns from the right
    content: Line | Picture
    alone: bool = False  # a picture or a caption, which is a paragraph of its own

    @property
    def is_note(self) -> bool:
        return isinstance(self.content, Line) and self.content.small


Column = list[Item]


class Ordered(NamedTuple):
    tiers: list[list[Column]]
    marginal: list[Line]
    frame: Rect
    em: float  # the advance of a large character


def _turned(box: Rect) -> Rect:
    return Rect(-box.bottom, box.left, -box.top, box.right)


def order_page(page: Page) -> Ordered:
    strip = page.strip
    lines = [line for line in page.lines if not (strip and strip.holds(line.box))]
    outside = [line.characters[0].font.outside or not page.frame.holds(line.box) for line in lines]
    marginal = [line for line, is_out in zip(lines, outside, strict=True) if is_out]
    body = [line for line, is_out in zip(lines, outside, strict=True) if not is_out]
    vertical = sum(len(line.characters) * (1 if line.vertical else -1) for line in body) >= 0
    contents: list[Line | Picture] = [*body, *page.figures]
    items = [Item(each.box if vertical else _turned(each.box), each) for each in contents]
    running = [i for i in items if isinstance(i.content, Line) and i.content.vertical == vertical]
    steps = [
        i.box.height / len(i.content.characters)
        for i in [i for i in running if not i.is_note] or running
        if isinstance(i.content, Line)
    ]
    em = median(steps) if steps else page.frame.height / 20
    # A line that runs the other way stands alone: first if it heads the page, else where it is.
    across = [i for i in items if isinstance(i.content, Line) and i not in running]
    heads = [i for i in across if all(i.box.bottom <= other.box.top for other in running)]
    tiers = [[[item]] for item in sorted(heads, key=lambda item: item.box.top)]
    items = [item._replace(alone=item not in running) for item in items if item not in heads]
    tiers += [_columns(tier, em) for tier in _tiers(items, em)]
    marginal.sort(key=lambda line: (line.box.y > page.frame.y, -line.box.x))
    return Ordered(tiers, marginal, page.frame if vertical else _turned(page.frame), em)


def _tiers(items: list[Item], em: float) -> list[list[Item]]:
    """Split where an empty band crosses the page with several full lines on either side."""

    def is_tier(part: list[Item]) -> bool:
        return sum(item.box.height > 3 * em for item in part) >= 3

    items = sorted(items, key=lambda item: item.box.top)
    tiers: list[list[Item]] = [[]]
    reach = 0.0
    for at, item in enumerate(items):
        if item.box.top - reach > 0.7 * em and is_tier(tiers[-1]) and is_tier(items[at:]):
            tiers.append([])
        reach = max(reach, item.box.bottom) if at else item.box.bottom
        tiers[-1].append(item)
    return [tier for tier in tiers if tier]


def _side_by_side(one: Rect, other: Rect) -> bool:
    shared = min(one.bottom, other.bottom) - max(one.top, other.top)
    return shared > min(one.height, other.height) / 2


def _pitch(items: list[Item], em: float) -> float:
    """From one column to the next. Boxes are often drawn too wide or narrow to tell it."""
    gaps = []
    for item in items:
        beside = [
            item.box.x - other.box.x
            for other in items
            if other.is_note == item.is_note
            and other.box.x < item.box.x
            and _side_by_side(item.box, other.box)
        ]
        if beside:
            gaps.append(min(beside) * (2 if item.is_note else 1))
    return min(sorted(gaps)[len(gaps) // 3], 2.5 * em) if gaps else 1.5 * em


def _columns(items: list[Item], em: float) -> list[Column]:
    indexed: dict[int, Column] = {}
    columns: list[Column] = []
    reach = _pitch(items, em) / 2
    # Large lines first: they fix the columns that notes then join.
    for item in sorted(items, key=lambda item: (item.is_note, -item.box.height)):
        if item.alone or not isinstance(item.content, Line):
            columns.append([item])
        elif item.content.column is not None:
            indexed.setdefault(item.content.column, []).append(item)
        elif home := _home(item, columns, reach):
            home.append(item)
        else:
            columns.append([item])
    columns += indexed.values()
    columns.sort(key=lambda column: -bounds([item.box for item in column]).x)
    return [_down(column) for column in columns]


def _home(item: Item, columns: list[Column], reach: float) -> Column | None:
    """The column whose large lines stand above or below the item."""
    candidates = []
    for column in columns:
        large = [i.box for i in column if not (i.alone or i.is_note)]
        if large and not any(_side_by_side(box, item.box) for box in large):
            nearest = min(
                large, key=lambda box: max(box.top - item.box.bottom, item.box.top - box.bottom)
            )
            distance = abs(nearest.x - item.box.x)
            if distance < reach:
                candidates.append((distance, column))
    return min(candidates, key=lambda pair: pair[0])[1] if candidates else None


def _down(column: Column) -> Column:
    """Top to bottom; of two lines side by side, the right one first."""
    rows: list[Column] = []
    for item in sorted(column, key=lambda item: item.box.top):
        if (
            rows
            and item.is_note
            and rows[-1][0].is_note
            and _side_by_side(rows[-1][0].box, item.box)
        ):
            rows[-1].append(item)
        else:
            rows.append([item])
    return [item for row in rows for item in sorted(row, key=lambda item: -item.box.x)]
