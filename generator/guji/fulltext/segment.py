"""Writing one segment of the index, from the chunks and contents already in the site."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

import msgspec
import numpy as np
from numpy.typing import NDArray

from guji.digests import digest
from guji.fulltext.chunks import Streams, read_chunk, write_name_chunks
from guji.fulltext.format import (
    Chunk,
    ChunkData,
    IndexedBook,
    IndexedVolume,
    NameRow,
    OutlineEntry,
    Segment,
    SegmentBook,
    Span,
    segment_uri,
)
from guji.fulltext.forms import keys_of
from guji.fulltext.packing import Numbers, encode_varints, pack
from guji.fulltext.postings import shards
from guji.library.contents import read_contents
from guji.model.book import Entry
from guji.model.classes import class_paths
from guji.model.published import BookSummary
from guji.model.record import display_value
from guji.model.text import ignored_ranges
from guji.work.writer import Writer


class _Text:
    """The two streams of a segment as they grow. Note positions count from the notes' start."""

    def __init__(self) -> None:
        self.chunks: list[Chunk] = []
        self.codes: tuple[list[NDArray[np.uint32]], ...] = ([], [])
        self.leaf_starts: tuple[list[Numbers], ...] = ([], [])
        self.lengths = [0, 0]

    def add(self, name: str, data: ChunkData) -> Iterator[tuple[int, int, int]]:
        """Append a chunk. Gives each heading in it as (entry, main position, note position)."""
        streams = Streams(data.text, ignored_ranges())
        rows = [(at, h[0], h[1]) for at, leaf in enumerate(data.leaves) for h in leaf.headings]
        leaves, offsets, entries = np.array(rows, np.int64).reshape(-1, 3).T
        places = streams.place_of(leaves, offsets)
        begins = []
        for stream, own in enumerate(streams.places):
            self.codes[stream].append(streams.codes(stream))
            self.leaf_starts[stream].append(
                self.lengths[stream] + np.searchsorted(own, streams.leaves)
            )
            begins.append((self.lengths[stream] + np.searchsorted(own, places)).tolist())
            self.lengths[stream] += len(own)
        self.chunks.append(Chunk(name, *map(len, streams.places)))
        return zip(entries.tolist(), *begins, strict=True)

    def take_codes(self) -> NDArray[np.uint32]:
        codes = np.concatenate([*self.codes[0], *self.codes[1]])
        self.codes = ([], [])
        return codes

    def leaf_table(self) -> bytes:
        main, notes = (np.concatenate(starts) for starts in self.leaf_starts)
        starts = np.concatenate((main, notes + self.lengths[0]))
        return encode_varints(np.diff(starts, prepend=0).astype(np.uint32))[0]


def write_segment(
    writer: Writer, books: Sequence[SegmentBook], forms: str
) -> tuple[Segment, list[IndexedBook]]:
    text, indexed, outlines = _Text(), [], []
    entry_rows: list[NameRow] = []
    for book in books:
        summary = book.summary
        contents = read_contents(writer.root, summary.id) if summary.contents_digest else []
        entry_rows += (_entry_row(summary.id, entry) for entry in contents)
        volumes, outline = [], []
        for volume in summary.volumes:
            first = len(text.chunks)
            for name in book.chunks.get(volume.name, ()):
                data = read_chunk(writer.root, name)
                outline += [
                    OutlineEntry(entry, contents[entry].level, contents[entry].title, main, notes)
                    for entry, main, notes in text.add(name, data)
                ]
            if first < len(text.chunks):
                volumes.append(IndexedVolume(volume.name, volume.title, (first, len(text.chunks))))
        outlines.append(pack(outline))
        indexed.append(
            IndexedBook(
                id=summary.id,
                title=summary.title,
                parent=summary.parent,
                year=summary.record.year,
                classes=class_paths(summary.record),
                volumes=volumes,
            )
        )
    records = _add_names(
        writer, text, [row for book in books for row in _record_rows(book.summary)]
    )
    entries = _add_names(writer, text, entry_rows)
    for entry in indexed:
        entry.record, entry.contents = records[entry.id], entries.get(entry.id, (0, 0))

    # Named after all it is made from, so a piece of another build can never pass for one of this.
    name = digest(msgspec.msgpack.encode((text.chunks, outlines, forms, ignored_ranges())))
    writer.write_data(segment_uri(name, "leaves"), text.leaf_table())
    for number, (packed, entry) in enumerate(zip(outlines, indexed, strict=True)):
        if entry.volumes:
            writer.write_data(segment_uri(name, f"outline-{number}"), packed)
    least_keys = []
    for number, (key, shard) in enumerate(shards(text.take_codes(), keys_of(forms))):
        writer.write_data(segment_uri(name, number), shard)
        least_keys.append(key)
    return Segment(name, text.chunks, least_keys), indexed


def _entry_row(book: str, entry: Entry) -> NameRow:
    text = f"{entry.title}　{entry.author}" if entry.author else entry.title
    if not entry.linked:
        return NameRow(book=book, kind="entry", text=text)
    return NameRow(book=book, kind="entry", text=text, volume=entry.volume, leaf=entry.leaf)


def _record_rows(book: BookSummary) -> list[NameRow]:
    titles = [field.value for field in book.record.all("title", "parallelTitle", "otherTitle")]
    people = map(display_value, book.record.all("creator", "contributor", "inscriptionWriter"))
    return [
        *(NameRow(book.id, "title", title) for title in dict.fromkeys([book.title, *titles])),
        *(NameRow(book.id, "person", person) for person in dict.fromkeys(people)),
    ]


def _add_names(writer: Writer, text: _Text, rows: list[NameRow]) -> dict[str, Span]:
    """Append the rows, and give the positions that each book's rows take."""
    known = len(text.leaf_starts[0])
    for name, data in write_name_chunks(writer, rows):
        text.add(name, data)
    starts = np.concatenate([*text.leaf_starts[0][known:], [text.lengths[0]]]).tolist()
    counts = {book: len(list(own)) for book, own in groupby(rows, lambda row: row.book)}
    ends = accumulate(counts.values())
    return {
        book: (starts[end - count], starts[end])
        for (book, count), end in zip(counts.items(), ends, strict=True)
    }
