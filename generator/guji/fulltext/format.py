"""The index's files. docs/search-index.md describes them; the browser reads the same ones."""

from collections.abc import Sequence
from typing import ClassVar, Literal

from msgspec import Struct

from guji.model.published import BookSummary
from guji.model.text import ignored_ranges

FORMAT = 2
# The code that stands in a stream wherever a match may not continue.
BREAK = 0

Span = tuple[int, int]


class Chunk(Struct, frozen=True, array_like=True):
    """Some leaves of one volume, or some rows of names, and their length in each stream."""

    digest: str
    main: int
    notes: int


class Segment(Struct, frozen=True):
    """Positions run through the main streams of all its chunks, then through their notes."""

    id: str
    chunks: list[Chunk]
    shards: list[int]  # the least key in each file of positions


class IndexedVolume(Struct, frozen=True, array_like=True):
    name: str
    title: str
    chunks: Span


class IndexedBook(Struct):
    id: str
    title: str
    parent: str
    year: int | None
    classes: list[list[str]]
    volumes: list[IndexedVolume]
    record: Span = (0, 0)  # positions of its titles and people
    contents: Span = (0, 0)  # positions of its contents entries
    segment: int = 0


class Manifest(Struct, frozen=True):
    URI: ClassVar[str] = "search/index.js"

    format: int
    ignored: tuple[Span, ...]
    forms: str  # the variant table; in format 1, the name of its files
    segments: list[Segment]
    books: list[IndexedBook]

    @classmethod
    def of(cls, forms: str, parts: Sequence[tuple[Segment, list[IndexedBook]]]) -> "Manifest":
        for number, (_, books) in enumerate(parts):
            for book in books:
                book.segment = number
        everything = [book for _, books in parts for book in books]
        return cls(FORMAT, ignored_ranges(), forms, [segment for segment, _ in parts], everything)


class SegmentBook(Struct, frozen=True):
    """What goes into a segment."""

    summary: BookSummary
    chunks: dict[str, tuple[str, ...]]  # digests by volume


class ChunkLeaf(Struct, frozen=True, array_like=True, gc=False):
    name: str
    trail: str
    headings: list[tuple[int, int, str]]  # offset, entry, trail


class NameRow(Struct, frozen=True, array_like=True, gc=False):
    book: str
    kind: Literal["title", "person", "entry"]
    text: str
    volume: str = ""
    leaf: str = ""


class ChunkData(Struct, frozen=True, omit_defaults=True):
    text: str
    leaves: list[ChunkLeaf] = []
    names: list[NameRow] = []


class OutlineEntry(Struct, frozen=True, array_like=True, gc=False):
    """A contents entry and where it begins in each stream. An outline is in reading order."""

    entry: int
    level: int
    title: str
    main: int
    notes: int


class Shard(Struct, frozen=True):
    codes: list[int]
    sizes: list[int]
    data: bytes


def chunk_uri(digest: str) -> str:
    return f"search/text/{digest[0]}/{digest}.js"


def segment_uri(segment: str, piece: str | int) -> str:
    return f"search/{segment}/{piece}.js"
