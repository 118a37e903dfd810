"""The rare characters of a site that no search by a common form finds.

The text is read three times, a chunk at a time: to count, to find each rare character's
neighbours, and to see what else stands between those.
"""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from guji.collation.likely_forms import FormGuesser
from guji.collation.text import Codes, Positions, text_chunks
from guji.fulltext.format import BREAK, ChunkLeaf
from guji.fulltext.index import Index
from guji.fulltext.packing import text_of
from guji.variants.table import is_common

_CONTEXTS_SHOWN = 4
_CONTEXT = 4
_OCCURRENCES_WEIGHED = 200


class RareUse(Struct, frozen=True):
    book: str
    volume: str
    leaf: str
    context: str


class RareForm(Struct, frozen=True):
    character: str
    code: str
    count: int
    likely: str  # a guess at its common form, or nothing
    uses: list[RareUse]


class RareForms(Struct, frozen=True):
    total: int  # how many characters there are, listed or not
    characters: list[RareForm]


class _Stream(NamedTuple):
    """The main text or the notes of one chunk, with room to look beyond both ends."""

    book: str
    volume: str
    leaves: list[ChunkLeaf]
    leaf_starts: Positions
    codes: Codes


def _streams(index: Index) -> Iterator[_Stream]:
    for book in index.books:
        for chunk in text_chunks(index.site, index.chunks_of(book)):
            for stream, places in enumerate(chunk.streams.places):
                starts = np.searchsorted(places, chunk.streams.leaves) + _CONTEXT
                codes = np.pad(chunk.streams.codes(stream), _CONTEXT)
                yield _Stream(book, chunk.volume, chunk.leaves, starts, codes)


def _is_ideograph(character: str) -> bool:
    """Private-use and unassigned codes count: they are gaiji and new extensions."""
    is_unnamed = unicodedata.category(character) in ("Co", "Cn")
    return is_unnamed or unicodedata.name(character, "").startswith("CJK")


def unlinked_forms(index: Index, *, least: int, limit: int | None) -> RareForms:
    variants, counts = index.variant_table(), _character_counts(index)
    rare = [
        character
        for character, count in counts.most_common()
        if count >= least
        and _is_ideograph(character)
        and not any(map(is_common, character + variants.get(character, "")))
    ]
    guesser = FormGuesser(variants, counts)
    uses: defaultdict[str, list[RareUse]] = defaultdict(list)
    for stream, position in _weighed_places(index, {each: counts[each] for each in rare[:limit]}):
        guesser.add_use(stream.codes, position)
        uses[chr(stream.codes[position])].append(_use(stream, position))
    guesser.read(stream.codes for stream in _streams(index))
    forms = [
        RareForm(
            character=character,
            code=f"U+{ord(character):04X}",
            count=counts[character],
            likely=guesser.likely_form(character),
            uses=_spread(uses[character]),
        )
        for character in rare[:limit]
    ]
    return RareForms(total=len(rare), characters=forms)


def _character_counts(index: Index) -> Counter[str]:
    counts = np.zeros(0x110000, np.int64)
    for stream in _streams(index):
        np.add.at(counts, stream.codes, 1)
    return Counter({chr(code): int(counts[code]) for code in np.flatnonzero(counts).tolist()})


def _weighed_places(index: Index, counts: dict[str, int]) -> Iterator[tuple[_Stream, int]]:
    """Where the characters stand. Of a frequent one, some places spread over the site."""
    is_wanted = np.zeros(0x110000, np.bool_)
    is_wanted[list(map(ord, counts))] = True
    seen: Counter[str] = Counter()
    for stream in _streams(index):
        for position in np.flatnonzero(is_wanted[stream.codes]).tolist():
            character = chr(stream.codes[position])
            stride = counts[character] // _OCCURRENCES_WEIGHED + 1
            if seen[character] % stride == 0:
                yield stream, position
            seen[character] += 1


def _spread(uses: list[RareUse]) -> list[RareUse]:
    count = min(len(uses), _CONTEXTS_SHOWN)
    return [uses[number * len(uses) // count] for number in range(count)]


def _use(stream: _Stream, position: int) -> RareUse:
    leaf = stream.leaves[int(np.searchsorted(stream.leaf_starts, position, "right")) - 1]
    left = text_of(stream.codes[position - _CONTEXT : position]).rpartition(BREAK)[2]
    right = text_of(stream.codes[position : position + _CONTEXT + 1]).partition(BREAK)[0]
    return RareUse(book=stream.book, volume=stream.volume, leaf=leaf.name, context=left + right)
