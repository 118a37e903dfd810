"""Which leaves each contents entry holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from guji.model.headings import depths


class Start(NamedTuple):
    """Where a contents entry begins."""

    level: int
    title: str
    leaf: int  # counted through the book
    after_text: bool = False  # the entry before it runs on to this leaf


@dataclass
class Section:
    number: int
    title: str
    first: int
    end: int = 0  # after the last of its leaves, those of its subsections included
    subsections: "list[Section]" = field(default_factory=list)

    @property
    def own_leaves(self) -> range:
        """Those before its first subsection. Its subsections hold the others."""
        return range(self.first, self.subsections[0].first if self.subsections else self.end)


def nest(starts: Sequence[Start], leaf_count: int) -> list[Section]:
    """An entry ends where the next of its level, or of a higher one, begins."""
    top: list[Section] = []
    unfinished: list[Section] = []

    def finish(depth: int, end: int) -> None:
        while len(unfinished) > depth:
            section = unfinished.pop()
            section.end = max(end, section.first + 1)  # contents may be out of order

    nested = zip(depths(start.level for start in starts), starts, strict=True)
    for number, (depth, start) in enumerate(nested, 1):
        finish(depth, start.leaf + 1 if start.after_text else start.leaf)
        section = Section(number, start.title, start.leaf)
        (unfinished[-1].subsections if unfinished else top).append(section)
        unfinished.append(section)
    finish(0, leaf_count)
    return top
