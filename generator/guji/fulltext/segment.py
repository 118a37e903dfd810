"""Writing the index from the chunks and contents already in the site: segments, then manifest."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, groupby

import msgspec
import numpy as np

from guji.digests import digest
from guji.fulltext import pairs
from guji.fulltext.characters import keys_of, table_of, usual_keys, write_characters
from guji.fulltext.chunks import Streams, read_chunk, write_name_chunks
from guji.fulltext.format import (
    BREAK,
    FORMAT,
    Chunk,
    ChunkData,
    ChunkTable,
    IndexedBook,
    IndexedVolume,
    Manifest,
    NameRow,
    OutlineEntry,
    Segment,
    SegmentBook,
    Span,
    WrittenSegment,
    segment_uri,
)
from guji.fulltext.packing import Numbers, encode_varints
from guji.library.contents import read_contents
from guji.model.book import Entry
from guji.model.classes import class_paths
from guji.model.published import BookSummary
from guji.model.record import display_value
from guji.model.text import ignored_ranges
from guji.work.writer import Writer


class _Chunks:
    """A segment's chunks as they are added. Note positions count from the notes' start."""

    def __init__(self) -> None:
        self.rows: list[Chunk] = []
        self.text = pairs.SegmentText()
        self.leaf_starts: tuple[list[Numbers], list[Numbers]] = ([], [])
        self.lengths = [0, 0]
        self._by_machine: list[bool] = []

    def add(self, name: str, data: ChunkData) -> list[tuple[int, int, int]]:
        """Append a chunk. Gives each heading in it as (entry, main position, note position)."""
        streams = Streams(data.text, ignored_ranges())
        headings = [
            (number, offset, entry)
            for number, leaf in enumerate(data.leaves)
            for offset, entry, _ in leaf.headings
        ]
        leaves, offsets, entries = np.array(headings, np.int64).reshape(-1, 3).T
        places = streams.place_of(leaves, offsets)
        begins = []
        for stream, own in enumerate(streams.places):
            before = self.lengths[stream]
            self.text.add(stream, streams.codes(stream))
            self.leaf_starts[stream].append(before + np.searchsorted(own, streams.leaves))
            begins.append((before + np.searchsorted(own, places)).tolist())
            self.lengths[stream] += len(own)
        self._by_machine += [leaf.by_machine for leaf in data.leaves] + [False] * len(data.names)
        self.rows.append(Chunk(name, *map(len, streams.places)))
        return list(zip(entries.tolist(), *begins, strict=True))

    def leaf_positions(self) -> Numbers:
        """Where each leaf starts in the main stream, and then in the notes."""
        main, notes = (np.concatenate(starts) for starts in self.leaf_starts)
        return np.concatenate((main, notes + self.lengths[0]))

    def machine_spans(self) -> list[Span]:
        starts = self.leaf_positions()
        is_filled = np.diff(starts, append=sum(self.lengths)) > 0
        by_machine = np.array(self._by_machine * 2, np.int8)[is_filled]
        changes = np.flatnonzero(np.diff(by_machine, prepend=0, append=0))
        edges = np.append(starts[is_filled], sum(self.lengths))[changes].tolist()
        return list(zip(edges[::2], edges[1::2], strict=True))

    def spans_of(self, volumes: list[list[IndexedVolume]]) -> list[tuple[Span, Span]]:
        """For each book, its positions in each stream."""
        main = [0, *accumulate(chunk.main for chunk in self.rows)]
        notes = list(accumulate((chunk.notes for chunk in self.rows), initial=main[-1]))
        ranges = [(own[0].chunks[0], own[-1].chunks[1]) if own else (0, 0) for own in volumes]
        return [((main[first], main[end]), (notes[first], notes[end])) for first, end in ranges]


def write_segment(writer: Writer, books: Sequence[SegmentBook], variants: str) -> WrittenSegment:
    chunks = _Chunks()
    volumes, outlines = [], []
    entry_rows: list[NameRow] = []
    for book in books:
        summary = book.summary
        contents = read_contents(writer.root, summary.id) if summary.contents_digest else []
        entry_rows += (_entry_row(summary.id, entry) for entry in contents)
        own_volumes, outline = _add_book(writer, chunks, book, contents)
        volumes.append(own_volumes)
        outlines.append(outline)
    counts = chunks.text.counts()  # before the names, which are not text
    counts.pop(BREAK, None)
    record_rows = [row for book in books for row in _record_rows(book.summary)]
    records = _add_names(writer, chunks, record_rows)
    entries = _add_names(writer, chunks, entry_rows)
    table = ChunkTable(chunks=chunks.rows, volumes=volumes, machine=chunks.machine_spans())

    # Named after all it is made from, so a piece of another build can never pass for one of this.
    sources = (FORMAT, pairs.SHARD_BYTES, table, outlines, variants, ignored_ranges())
    name = digest(msgspec.msgpack.encode(sources))
    writer.write_data(segment_uri(name, "chunks"), table)
    leaf_gaps = np.diff(chunks.leaf_positions(), prepend=0).astype(np.uint32)
    writer.write_data(segment_uri(name, "leaves"), encode_varints(leaf_gaps)[0])
    for number, outline in enumerate(outlines):
        if volumes[number]:
            writer.write_data(segment_uri(name, f"outline-{number}"), outline)
    least_keys = []
    for number, (keys, shard) in enumerate(pairs.shards(chunks.text, keys_of(variants))):
        writer.write_data(segment_uri(name, number), shard)
        least_keys.append(keys)

    indexed = [
        IndexedBook(
            id=book.summary.id,
            title=book.summary.title,
            parent=book.summary.parent,
            year=book.summary.record.year,
            classes=class_paths(book.summary.record),
            text=spans,
            record=records[book.summary.id],
            contents=entries.get(book.summary.id, (0, 0)),
        )
        for book, spans in zip(books, chunks.spans_of(volumes), strict=True)
    ]
    return WrittenSegment(
        segment=Segment(id=name, length=sum(chunks.lengths), shards=least_keys),
        books=indexed,
        counts=counts,
        has_machine_text=bool(table.machine),
    )


def write_manifest(writer: Writer, segments: Sequence[WrittenSegment], variants: str) -> None:
    counts: Counter[str] = Counter()
    books = []
    for number, written in enumerate(segments):
        counts.update(written.counts)
        books += [msgspec.structs.replace(book, segment=number) for book in written.books]
    keys = keys_of(variants)
    manifest = Manifest(
        format=FORMAT,
        ignored=ignored_ranges(),
        characters=write_characters(writer, table_of(variants), keys, counts),
        segments=[written.segment for written in segments],
        books=books,
        has_machine_text=any(written.has_machine_text for written in segments),
        usual_keys=usual_keys(keys, counts),
    )
    writer.write_data(Manifest.URI, manifest)


def _add_book(
    writer: Writer, chunks: _Chunks, book: SegmentBook, contents: list[Entry]
) -> tuple[list[IndexedVolume], list[OutlineEntry]]:
    volumes, outline = [], []
    for volume in book.summary.volumes:
        first = len(chunks.rows)
        for name in book.chunks.get(volume.name, ()):
            for number, main, notes in chunks.add(name, read_chunk(writer.root, name)):
                entry = contents[number]
                outline.append(
                    OutlineEntry(number, entry.level, entry.title, main=main, notes=notes)
                )
        if first < len(chunks.rows):
            volumes.append(IndexedVolume(volume.name, volume.title, (first, len(chunks.rows))))
    return volumes, outline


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


def _add_names(writer: Writer, chunks: _Chunks, rows: list[NameRow]) -> dict[str, Span]:
    """Append the rows, and give the positions that each book's rows take."""
    known = len(chunks.leaf_starts[0])
    for name, data in write_name_chunks(writer, rows):
        chunks.add(name, data)
    starts = np.concatenate([*chunks.leaf_starts[0][known:], [chunks.lengths[0]]]).tolist()
    counts = {book: len(list(own)) for book, own in groupby(rows, lambda row: row.book)}
    ends = accumulate(counts.values())
    return {
        book: (starts[end - count], starts[end])
        for (book, count), end in zip(counts.items(), ends, strict=True)
    }
