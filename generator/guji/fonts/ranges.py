"""Which font gives which characters, in files that a browser loads by range."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from guji.model.text import as_ranges, is_variation_selector, searchable

# Fixed blocks of code points, so that a new book changes only the files it adds characters to.
_BLOCK = 1024
# What every system with a Chinese font can show.
_COMMON = (range(0x3400), range(0x4E00, 0x9FA6), range(0xFE10, 0xFFFE))


class FontPiece(NamedTuple):
    """The characters of one WOFF2 file."""

    font: int  # its place among the site's fonts
    codes: tuple[int, ...]


def assign_to_fonts(
    used: Collection[int], fonts: Sequence[Collection[int]]
) -> tuple[list[FontPiece], list[int]]:
    """Give each character to the first font that has it. Also return those that no font has."""
    selectors = tuple(sorted(filter(is_variation_selector, used)))
    unassigned = set(used) - set(selectors)
    pieces = []
    for place, font in enumerate(fonts):
        own = unassigned.intersection(font)
        unassigned -= own
        for _, block in groupby(sorted(own), lambda code: code // _BLOCK):
            pieces.append(FontPiece(font=place, codes=(*block, *selectors)))
    return pieces, [code for code in sorted(unassigned) if searchable(chr(code))]


def is_rare(code: int) -> bool:
    return not any(code in block for block in _COMMON)


def font_faces(files: Iterable[tuple[str, FontPiece]]) -> Iterator[str]:
    """CSS for pieces and their addresses."""
    yield ':root { --own-fonts: "guji",; }'
    for url, piece in files:
        codes = (code for code in piece.codes if not is_variation_selector(code))
        ranges = ",".join(f"U+{a:X}" if a == b else f"U+{a:X}-{b:X}" for a, b in as_ranges(codes))
        yield (
            f'@font-face {{ font-family: "guji"; src: url("{url}"); font-display: swap; '
            f"unicode-range: {ranges}; }}"
        )
