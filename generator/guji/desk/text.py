"""The job for a leaf's text as the proofreader gets it, and its PDF's text layer as it lies."""

from collections.abc import Iterator

from msgspec import Struct

from guji.model.book import Leaf, Volume
from guji.model.headings import VolumeContents
from guji.model.published import Box, Scan, ShownLeaf
from guji.model.text import searchable, searchable_text

_ANY_SCAN = Scan(width=0, height=0, thumbnail="", screen="", full="")


class Character(Struct, frozen=True, omit_defaults=True):
    text: str
    offset: int | None = None  # None for punctuation and editorial markers
    is_note: bool = False
    box: Box | None = None


class LeafText(Struct, frozen=True):
    lines: list[list[Character]]
    count: int  # of searchable characters
    layer: list[Character]


def read_leaf_text(book: str, leaf: Leaf) -> LeafText:
    from guji.images.decode import decode_scan
    from guji.images.result import ScanResult
    from guji.library.shown import shown_leaves

    layer = decode_scan(leaf.scan, picture=False).layer if leaf.scan else None
    scans = [ScanResult(_ANY_SCAN, layer)] if leaf.scan else []
    volume, no_headings = Volume("", leaves=(leaf,)), VolumeContents(trail="", headings={})
    (shown,) = shown_leaves(book, volume, no_headings, scans, [])
    boxed = zip(searchable_text(layer.runs), layer.boxes, strict=False) if layer else ()
    return LeafText(
        lines=_lines(shown),
        count=len(searchable_text(shown.runs or ())),
        layer=[Character(text, box=box) for text, box in boxed],
    )


def _characters(leaf: ShownLeaf) -> Iterator[Character]:
    offset = 0
    for run in leaf.runs or ():
        if run.kind != "text":
            yield Character(f"〔{run.text}〕" if run.text else "")
            continue
        for text in run.text:
            if searchable(text):
                box = leaf.boxes[offset] if offset < len(leaf.boxes) else None
                yield Character(text, offset=offset, is_note=run.note, box=box)
                offset += 1
            else:
                yield Character(text, is_note=run.note)


def _lines(leaf: ShownLeaf) -> list[list[Character]]:
    """Broken at paragraphs, and where the boxes show that the scan starts a line."""
    lines: list[list[Character]] = [[]]
    left_edge = 0  # of the last character with a box
    for character in _characters(leaf):
        if character.box:
            left, _, right, _ = character.box
            if (left + right) // 2 < left_edge:
                lines.append([])
            left_edge = left
        if character.text == "\n":
            lines.append([])
        else:
            lines[-1].append(character)
    return [line for line in lines if line]
