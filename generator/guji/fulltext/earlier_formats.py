"""Reading indexes of formats 1 and 2, which list the positions of single characters."""

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np
from msgspec import Struct

from guji.fulltext.characters import table_of
from guji.fulltext.format import (
    BREAK,
    Chunk,
    ChunkTable,
    IndexedBook,
    IndexedVolume,
    Manifest,
    Segment,
    Span,
    segment_uri,
)
from guji.fulltext.packing import Numbers, decode_running_sums
from guji.work.writer import read_data

_FORMAT_1_PIECES = 32


class _Segment(Struct):
    id: str
    chunks: list[Chunk]
    shards: list[int]  # the least key in each file of positions


class _Book(IndexedBook, kw_only=True):
    volumes: list[IndexedVolume]


class _Manifest(Struct):
    format: int
    ignored: tuple[Span, ...]
    forms: str  # the variant table; in format 1, the name of its files
    segments: list[_Segment]
    books: list[_Book]


class _Shard(Struct):
    codes: list[int]
    sizes: list[int]
    data: bytes


class EarlierIndex:
    """Gives what the manifest, the chunk tables and the character table of format 3 would."""

    def __init__(self, site: Path) -> None:
        self._site = site
        self._stored = stored = read_data(site, Manifest.URI, _Manifest)
        self._table = table_of(stored.forms) if stored.format == 2 else {}
        self.tables: list[ChunkTable] = []
        segments = []
        for number, segment in enumerate(stored.segments):
            books = [book for book in stored.books if book.segment == number]
            main = [0, *accumulate(chunk.main for chunk in segment.chunks)]
            notes = list(accumulate((chunk.notes for chunk in segment.chunks), initial=main[-1]))
            for book in books:
                if book.volumes:
                    first, end = book.volumes[0].chunks[0], book.volumes[-1].chunks[1]
                    book.text = (main[first], main[end]), (notes[first], notes[end])
            self.tables.append(ChunkTable(segment.chunks, [book.volumes for book in books]))
            segments.append(Segment(id=segment.id, length=notes[-1], shards=[]))
        self.manifest = Manifest(
            format=stored.format,
            ignored=stored.ignored,
            characters="",
            segments=segments,
            books=list(stored.books),
        )

    def lists(self, number: int) -> "CharacterLists":
        return CharacterLists(self._site, self._stored.segments[number], self)

    def _format_1_piece(self, number: int) -> dict[str, tuple[str, str]]:
        uri = f"search/forms/{self._stored.forms}-{number}.js"
        return read_data(self._site, uri, dict[str, tuple[str, str]])

    def keys(self, character: str) -> dict[str, str]:
        """The forms that a typed character finds, each with its key."""
        if self._stored.format == 1 and character != BREAK:
            piece = self._format_1_piece(ord(character) % _FORMAT_1_PIECES)
            forms, keys = piece.get(character, (character, character))
            return dict(zip(forms, keys, strict=True))
        forms = character + self._table.get(character, "")
        return {form: min(form + self._table.get(form, "")) for form in forms}

    def forms(self, character: str) -> str:
        return "".join(self.keys(character))

    def variant_table(self) -> dict[str, str]:
        if self._stored.format == 2:
            return self._table
        pieces = map(self._format_1_piece, range(_FORMAT_1_PIECES))
        return {typed: forms[1:] for piece in pieces for typed, (forms, _) in piece.items()}


class CharacterLists:
    """Answers as `PairLists` does."""

    def __init__(self, site: Path, segment: _Segment, index: EarlierIndex) -> None:
        self._site, self._segment, self._index = site, segment, index
        self._shard = lru_cache(maxsize=8)(self._read_shard)

    def _read_shard(self, number: int) -> _Shard:
        return read_data(self._site, segment_uri(self._segment.id, number), _Shard)

    def _positions(self, form: str, key: str) -> Numbers:
        shard = self._shard(max(0, bisect_right(self._segment.shards, ord(key)) - 1))
        if ord(form) not in shard.codes:
            return np.empty(0, np.int64)
        at = shard.codes.index(ord(form))
        start = sum(shard.sizes[:at])
        return decode_running_sums(shard.data[start : start + shard.sizes[at]])

    def character(self, forms: str) -> dict[str, Numbers]:
        keys = self._index.keys(forms[0])
        return {form: self._positions(form, keys[form]) for form in forms}

    def pair(self, first_forms: str, second_forms: str) -> dict[str, Numbers]:
        seconds = self.character(second_forms)
        return {
            first + second: np.intersect1d(starts, following - 1, assume_unique=True)
            for first, starts in self.character(first_forms).items()
            for second, following in seconds.items()
        }
