"""What a search covers, as ranges of a segment's positions."""

from typing import Literal

from msgspec import Struct

from guji.errors import GujiError
from guji.fulltext.format import IndexedBook, Span
from guji.fulltext.index import Index, SegmentIndex
from guji.messages import phrase

NameKind = Literal["record", "contents"]


class Scope(Struct, frozen=True):
    books: tuple[str, ...] = ()  # a 丛书 includes its parts
    subject: str = ""  # a class, from the top: 史部 編年類
    volume: str = ""
    entry: int | None = None  # counted from 1 in the book's contents
    within: Literal["both", "main", "notes"] = "both"
    machine: bool = True  # whether text that was read by machine is searched

    @property
    def is_part_of_book(self) -> bool:
        return bool(self.volume) or self.entry is not None

    def covers(self, book: IndexedBook) -> bool:
        wanted = self.subject.split()
        is_named = not self.books or book.id in self.books or book.parent in self.books
        is_in_class = not wanted or any(path[: len(wanted)] == wanted for path in book.classes)
        return is_named and is_in_class

    def check(self, index: Index) -> None:
        for book in self.books:
            if book not in index.books:
                raise GujiError(phrase("search.scope.no_book", book=book))
        if not any(map(self.covers, index.books.values())):
            raise GujiError(phrase("search.scope.no_class", subject=self.subject))
        if self.is_part_of_book and len(self.books) != 1:
            raise GujiError(phrase("search.scope.one_book"))
        if self.volume and self.volume not in index.chunks_of(self.books[0]):
            raise GujiError(
                phrase("search.scope.no_volume", book=self.books[0], volume=self.volume)
            )

    def text_spans(self, segment: SegmentIndex) -> list[Span]:
        streams = {"both": (0, 1), "main": (0,), "notes": (1,)}[self.within]
        spans = []
        for book in filter(self.covers, segment.books):
            if not self.is_part_of_book:
                spans += [book.text[stream] for stream in streams]
            elif book.id == self.books[0]:
                limits = self._entry_limits(segment, book)
                for stream in streams:
                    starts, (low, high) = segment.starts[stream], limits[stream]
                    spans += [
                        (max(low, starts[volume.chunks[0]]), min(high, starts[volume.chunks[1]]))
                        for volume in segment.volumes[book.id]
                        if self.volume in ("", volume.name)
                    ]
        return sorted(span for span in spans if span[0] < span[1])

    def _entry_limits(self, segment: SegmentIndex, book: IndexedBook) -> list[Span]:
        """An entry runs until the next one that is not below it."""
        if self.entry is None:
            return [(0, segment.length)] * 2
        rest = iter(segment.outline(book))
        first = next((row for row in rest if row.entry == self.entry - 1), None)
        if first is None:
            raise GujiError(phrase("search.scope.no_entry", book=book.id, entry=self.entry))
        after = next((row for row in rest if row.level <= first.level), None)
        notes = segment.starts[1][0]
        return [
            (first.main, after.main if after else segment.length),
            (notes + first.notes, notes + after.notes if after else segment.length),
        ]

    def name_spans(self, segment: SegmentIndex, kind: NameKind) -> list[Span]:
        if self.is_part_of_book:
            return []
        spans: list[Span] = [getattr(book, kind) for book in segment.books if self.covers(book)]
        return [span for span in spans if span[0] < span[1]]
