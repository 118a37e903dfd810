"""What a book is filed under in the catalogue."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from guji.model.classes import Tree, class_paths, class_tree
from guji.model.published import BookSummary
from guji.model.record import Record
from guji.model.reigns import dynasties, dynasty_named
from guji.variants.table import fold

FACETS = ("class", "person", "dynasty", "era", "edition", "holder", "series")
_DYNASTIES = (
    "商 周 西周 東周 春秋 戰國 先秦 秦 漢 西漢 東漢 三國 魏 蜀 吳 晉 西晉 東晉 十六國 "
    "南北朝 南朝 劉宋 南齊 梁 陳 北朝 北魏 北齊 北周 隋 唐 五代 南唐 "
    "宋 北宋 遼 西夏 南宋 金 元 明 清 民國"
)


class Filing(NamedTuple):
    year: int | None
    values: dict[str, list[str]]  # by facet


def filing(book: BookSummary, wholes: Sequence[BookSummary]) -> Filing:
    """A part whose record leaves out the edition's facts has those of its 丛书 or 合订."""
    records = [book.record, *(whole.record for whole in wholes)]
    dated = next((record for record in records if record.year), book.record)
    people = [person for person in book.record.all("creator", "contributor") if person.value]

    def inherited(name: str) -> list[str]:
        for record in records:
            values = [field.value for field in record.all(name)]
            if any(values):
                return values
        return []

    paths = class_paths(book.record)
    values = {
        "class": [" ".join(path[:end]) for path in paths for end in range(1, len(path) + 1)],
        "person": [person.value for person in people],
        "dynasty": [person.qualifiers.get("period", "").strip("（）()[]") for person in people],
        "era": [_era(dated)],
        "edition": inherited("edition"),
        "holder": inherited("collectionUnit"),
        "series": [whole.title for whole in wholes] or inherited("series"),
    }
    return Filing(dated.year, {facet: list(filter(None, own)) for facet, own in values.items()})


def _era(record: Record) -> str:
    """The dynasty in which the edition was made: as its date names it, else by the year."""
    for field in record.all("issued", "date", "printed"):
        if named := dynasty_named(field.qualifiers.get("reign", field.value)):
            return named
    year = record.year or 0
    return next((name for name, (first, last) in dynasties().items() if first <= year <= last), "")


def facet_values(facet: str, filings: Sequence[Filing]) -> tuple[list[str], list[list[int]]]:
    """The facet's values in order, and each book's as indexes. 苏轼 and 蘇軾 are one value."""
    counts = Counter(value for each in filings for value in each.values[facet])
    folded = {value: fold(value) for value in counts}
    commonest: dict[str, str] = {}
    for value, _ in counts.most_common():
        commonest.setdefault(folded[value], value)
    keys = list(commonest)
    if facet == "class":
        keys.sort(key=_class_rank)
    elif facet in ("dynasty", "era"):
        keys.sort(key=_dynasty_rank)
    numbers = {key: number for number, key in enumerate(keys)}
    own = [sorted({numbers[folded[value]] for value in each.values[facet]}) for each in filings]
    return [commonest[key] for key in keys], own


@cache
def _class_order() -> dict[str, int]:
    def paths(tree: Tree, above: str) -> Iterator[str]:
        for name, below in tree.items():
            yield above + name
            yield from paths(below, f"{above}{name} ")

    return {fold(path): rank for rank, path in enumerate(paths(class_tree(), ""))}


def _class_rank(path: str) -> tuple[int, str]:
    return _class_order().get(path, len(_class_order())), path


def _dynasty_rank(name: str) -> tuple[int, str]:
    known = fold(_DYNASTIES).split()
    start = re.match("|".join(sorted(known, key=len, reverse=True)), name)
    return known.index(start[0]) if start else len(known), name
