"""The rare characters of a site that no search by a common form finds.

For each, the likely common form is the character that the site most often has between the same
neighbours. The text is read three times, a chunk at a time, so memory does not grow with it.
"""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from guji.collation.text import Codes, Positions, code_table, text_chunks
from guji.fulltext.format import ChunkLeaf
from guji.fulltext.index import Index
from guji.fulltext.packing import text_of
from guji.variants.table import is_encodable, representatives

_CONTEXTS_SHOWN = 4
_CONTEXT = 4
# So many occurrences of a character are weighed, spread over the site.
_OCCURRENCES_WEIGHED = 200
# A frame is two neighbours of a character, by their distance from it.
_FRAMES = ((-2, -1), (-1, 1), (1, 2))
# A likely form has at least this many votes, and this many times those of the next character.
_LEAST_VOTES = 2.0
_LEAST_LEAD = 2.0
_CODE_BITS = np.uint64(21)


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


def is_common(character: str) -> bool:
    return is_encodable(character, "big5") or is_encodable(character, "gb2312")


def _is_ideograph(character: str) -> bool:
    """Private-use and unassigned codes count: they are gaiji and new extensions."""
    is_unnamed = unicodedata.category(character) in ("Co", "Cn")
    return is_unnamed or unicodedata.name(character, "").startswith("CJK")


def unlinked_forms(index: Index, *, least: int, limit: int | None) -> RareForms:
    variants = index.variant_table()
    counts = np.zeros(0x110000, np.int64)
    for stream in _streams(index):
        own = np.bincount(stream.codes)
        counts[: len(own)] += own
    written = map(chr, np.flatnonzero(counts >= max(least, 1)).tolist())
    rare = [
        character
        for character in written
        if _is_ideograph(character)
        and not any(map(is_common, character + variants.get(character, "")))
    ]
    rare.sort(key=lambda character: -counts[ord(character)])
    evidence = _Evidence(index, {each: int(counts[ord(each)]) for each in rare[:limit]}, variants)
    forms = [
        RareForm(
            character=character,
            code=f"U+{ord(character):04X}",
            count=int(counts[ord(character)]),
            likely=evidence.likely_form(character),
            uses=_spread(evidence.uses[character]),
        )
        for character in rare[:limit]
    ]
    return RareForms(total=len(rare), characters=forms)


def _spread(uses: list[RareUse]) -> list[RareUse]:
    count = min(len(uses), _CONTEXTS_SHOWN)
    return [uses[number * len(uses) // count] for number in range(count)]


class _Evidence:
    """Where the rare characters stand, and what else the site has in the same frames."""

    def __init__(self, index: Index, counts: dict[str, int], variants: dict[str, str]) -> None:
        self._folded = code_table(representatives(variants))
        self.uses: defaultdict[str, list[RareUse]] = defaultdict(list)
        self._frames: defaultdict[str, set[tuple[int, ...]]] = defaultdict(set)
        self._fillers: defaultdict[int, Counter[str]] = defaultdict(Counter)
        if counts:
            self._find_uses(index, counts)
            self._count_fillers(index)

    def _frame_keys(self, codes: Codes, positions: Positions) -> NDArray[np.uint64]:
        """A row for each kind of frame. A frame that reaches over a break has the key 0."""
        folded = self._folded[codes].astype(np.uint64)
        rows = []
        for kind, (first, second) in enumerate(_FRAMES):
            one, other = folded[positions + first], folded[positions + second]
            keys = (np.uint64(kind) << _CODE_BITS | one) << _CODE_BITS | other
            rows.append(keys * ((one > 0) & (other > 0)))
        return np.array(rows)

    def _find_uses(self, index: Index, counts: dict[str, int]) -> None:
        is_rare = np.zeros(0x110000, np.bool_)
        is_rare[list(map(ord, counts))] = True
        seen: Counter[str] = Counter()
        for stream in _streams(index):
            positions = np.flatnonzero(is_rare[stream.codes])
            frames = self._frame_keys(stream.codes, positions).T.tolist()
            for position, keys in zip(positions.tolist(), frames, strict=True):
                character = chr(stream.codes[position])
                stride = counts[character] // _OCCURRENCES_WEIGHED + 1
                if seen[character] % stride == 0:
                    self._frames[character].add(tuple(keys))
                    self.uses[character].append(_use(stream, position))
                seen[character] += 1

    def _count_fillers(self, index: Index) -> None:
        wanted = np.unique([key for own in self._frames.values() for keys in own for key in keys])
        wanted = wanted.astype(np.uint64)
        for stream in _streams(index):
            positions = np.flatnonzero(stream.codes)
            for keys in self._frame_keys(stream.codes, positions):
                nearest = wanted[np.searchsorted(wanted, keys).clip(max=len(wanted) - 1)]
                found = (nearest == keys) & (keys > 0)
                characters = text_of(stream.codes[positions[found]])
                for key, character in zip(keys[found].tolist(), characters, strict=True):
                    self._fillers[key][character] += 1

    def likely_form(self, character: str) -> str:
        """Each different context votes, and most for a character that fits several frames."""
        votes: defaultdict[int, float] = defaultdict(float)
        spellings: Counter[str] = Counter()
        for keys in self._frames[character]:
            fits: defaultdict[int, list[float]] = defaultdict(list)
            for key in keys:
                others = {c: n for c, n in self._fillers[key].items() if c != character}
                spellings.update(others)
                total = sum(others.values()) + 1
                words: Counter[int] = Counter()
                for other, count in others.items():
                    words[int(self._folded[ord(other)])] += count
                for word, count in words.items():
                    fits[word].append(count / total)
            for word, shares in fits.items():
                votes[word] += sum(shares) * len(shares)
        ranked = sorted(votes, key=lambda word: -votes[word])
        best, second = ([votes[word] for word in ranked[:2]] + [0.0, 0.0])[:2]
        if best < max(_LEAST_VOTES, _LEAST_LEAD * second):
            return ""
        forms = (c for c, _ in spellings.most_common() if self._folded[ord(c)] == ranked[0])
        return next(filter(is_common, forms), "")


def _use(stream: _Stream, position: int) -> RareUse:
    leaf = stream.leaves[int(np.searchsorted(stream.leaf_starts, position, "right")) - 1]
    left = text_of(stream.codes[position - _CONTEXT : position]).rpartition("\0")[2]
    right = text_of(stream.codes[position : position + _CONTEXT + 1]).partition("\0")[0]
    return RareUse(book=stream.book, volume=stream.volume, leaf=leaf.name, context=left + right)
