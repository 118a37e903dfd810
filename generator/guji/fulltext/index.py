"""Reading a site's index, piece by piece."""

from bisect import bisect_right
from functools import cached_property, lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from guji.errors import GujiError
from guji.fulltext.chunks import Streams, read_chunk
from guji.fulltext.format import (
    BREAK,
    FORMAT,
    ChunkData,
    IndexedBook,
    Manifest,
    OutlineEntry,
    Segment,
    Shard,
    segment_uri,
)
from guji.fulltext.forms import format_1_forms, format_1_table, forms_of, table_of
from guji.fulltext.packing import Numbers, decode_running_sums, read_packed
from guji.messages import phrase
from guji.model.text import character_class
from guji.work.writer import read_data


class _Versioned(Struct):
    format: int


class OpenChunk:
    def __init__(self, data: ChunkData, streams: Streams) -> None:
        self.data, self.streams = data, streams
        # Each stream as a string, with U+0000 for a break.
        self.texts = [streams.codes(s).tobytes().decode("utf-32-le") for s in (0, 1)]


class SegmentIndex:
    def __init__(self, index: "Index", segment: Segment, books: list[IndexedBook]) -> None:
        self._index, self._segment, self.books = index, segment, books
        main = [0, *accumulate(chunk.main for chunk in segment.chunks)]
        notes = list(accumulate((chunk.notes for chunk in segment.chunks), initial=main[-1]))
        # For each stream, where each chunk starts, and then where the stream ends.
        self.starts = (main, notes)
        self.length = notes[-1]
        self.digests = [chunk.digest for chunk in segment.chunks]
        self.owners = {
            chunk: (book, volume)
            for book in books
            for volume in book.volumes
            for chunk in range(*volume.chunks)
        }
        self.chunk = lru_cache(maxsize=4)(self._chunk)
        self._shard = lru_cache(maxsize=8)(self._read_shard)

    def _read_shard(self, number: int) -> Shard:
        return read_data(self._index.site, segment_uri(self._segment.id, number), Shard)

    def _positions(self, code: int, key: int) -> Numbers:
        shard = self._shard(max(0, bisect_right(self._segment.shards, key) - 1))
        if code not in shard.codes:
            return np.empty(0, np.int64)
        at = shard.codes.index(code)
        start = sum(shard.sizes[:at])
        return decode_running_sums(shard.data[start : start + shard.sizes[at]])

    def character_positions(self, forms: str) -> dict[str, Numbers]:
        """Where each form stands. The first is the character typed, which finds the others."""
        keys = self._index.keys(forms[0])
        return {form: self._positions(ord(form), keys[form]) for form in forms}

    @cached_property
    def _breaks(self) -> Numbers:
        return np.append(self._positions(BREAK, BREAK), self.length)

    def unbroken(self, starts: Numbers, ends: Numbers) -> NDArray[np.bool_]:
        """Whether each stretch of positions lies in the segment and holds no break."""
        return (starts >= 0) & (self._breaks[np.searchsorted(self._breaks, starts)] >= ends)

    @cached_property
    def _leaf_starts(self) -> Numbers:
        uri = segment_uri(self._segment.id, "leaves")
        return decode_running_sums(read_data(self._index.site, uri, bytes))

    def leaves_of(self, positions: Numbers) -> Numbers:
        """A number for each position's leaf, the same in both streams."""
        found = np.searchsorted(self._leaf_starts, positions, side="right") - 1
        return found % (len(self._leaf_starts) // 2)

    def outline(self, book: IndexedBook) -> list[OutlineEntry]:
        uri = segment_uri(self._segment.id, f"outline-{self.books.index(book)}")
        return read_packed(self._index.site, uri, list[OutlineEntry]) if book.volumes else []

    def _chunk(self, number: int) -> OpenChunk:
        data = read_chunk(self._index.site, self.digests[number])
        return OpenChunk(data, Streams(data.text, self._index.manifest.ignored))

    def text(self, stream: int, start: int, end: int) -> str:
        """The characters at these positions of a stream, whatever chunks they lie in."""
        starts = self.starts[stream]
        start, end, parts = max(start, starts[0]), min(end, starts[-1]), []
        while start < end:
            number = bisect_right(starts, start) - 1
            parts.append(
                self.chunk(number).texts[stream][start - starts[number] : end - starts[number]]
            )
            start = starts[number + 1]
        return "".join(parts)


class Index:
    def __init__(self, site: Path) -> None:
        if not (site / Manifest.URI).is_file():
            raise GujiError(phrase("search.index.missing", site=site))
        if (version := read_data(site, Manifest.URI, _Versioned).format) > FORMAT:
            raise GujiError(phrase("search.index.too_new", site=site, format=version))
        self.site = site
        self.manifest: Manifest = read_data(site, Manifest.URI, Manifest)
        self.books = {book.id: book for book in self.manifest.books}
        self._ignored = character_class(self.manifest.ignored)
        self.segments = [
            SegmentIndex(self, segment, [b for b in self.manifest.books if b.segment == number])
            for number, segment in enumerate(self.manifest.segments)
        ]

    def chunks_of(self, book_id: str) -> dict[str, list[str]]:
        """The digests of a book's text chunks, by volume, in reading order."""
        book = self.books[book_id]
        digests = self.segments[book.segment].digests
        return {volume.name: digests[slice(*volume.chunks)] for volume in book.volumes}

    def variant_table(self) -> dict[str, str]:
        """For each character, the other forms that it finds on this site."""
        if self.manifest.format == 1:
            return format_1_table(self.site, self.manifest.forms)
        return table_of(self.manifest.forms)

    def searchable(self, text: str) -> str:
        return self._ignored.sub("", text)

    def forms(self, character: str) -> str:
        """A typed character, and then the other forms that it finds."""
        return "".join(self.keys(character))

    def keys(self, character: str) -> dict[str, int]:
        if self.manifest.format == 1:
            return dict(format_1_forms(self.site, self.manifest.forms, character))
        return dict(forms_of(self.manifest.forms, character))
