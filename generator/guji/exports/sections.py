"""Cutting a leaf's text where its contents entries begin."""

from collections.abc import Iterator

from msgspec.structs import replace

from guji.model.published import Heading, ShownLeaf
from guji.model.text import Run, searchable


def cut_at_headings(leaf: ShownLeaf) -> Iterator[Heading | Run]:
    waiting, offset = list(leaf.headings), 0
    for run in leaf.runs or ():
        start = 0
        counted = run.text if run.kind == "text" and waiting else ""
        for at, character in enumerate(counted):
            if searchable(character):
                while waiting and waiting[0].offset <= offset:
                    yield replace(run, text=run.text[start:at])
                    yield waiting.pop(0)
                    start = at
                offset += 1
        yield replace(run, text=run.text[start:])
    yield from waiting
