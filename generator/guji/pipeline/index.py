"""Tasks for the search index."""

from collections.abc import Iterator, Sequence

from guji.fulltext.format import SegmentBook, WrittenSegment
from guji.pipeline.books import WrittenBook
from guji.variants.settings import VariantSettings
from guji.work.task import Task
from guji.work.writer import Writer

# About 45 million characters. Counted in leaves, so that editing text never moves a book.
SEGMENT_LEAVES = 256_000
_BOOK_WEIGHT = 50  # a record without leaves still has names to index


class VariantsTask(Task[str], frozen=True):
    settings: VariantSettings

    def run(self, writer: Writer) -> str:
        from guji.fulltext.characters import variant_lines

        return variant_lines(self.settings)


class SegmentTask(Task[WrittenSegment], frozen=True):
    books: tuple[SegmentBook, ...]
    variants: str

    @property
    def key(self) -> str:
        return f"index from {self.books[0].summary.id}"

    def run(self, writer: Writer) -> WrittenSegment:
        from guji.fulltext.segment import write_segment

        return write_segment(writer, self.books, self.variants)


class ManifestTask(Task[None], frozen=True):
    variants: str
    segments: list[WrittenSegment]

    def run(self, writer: Writer) -> None:
        from guji.fulltext.segment import write_manifest

        write_manifest(writer, self.segments, self.variants)


def segment_tasks(books: Sequence[WrittenBook], variants: str) -> Iterator[SegmentTask]:
    """Whole books only, since a phrase may run from one volume into the next."""
    group: list[SegmentBook] = []
    size = 0
    for book in books:
        leaves = _BOOK_WEIGHT + sum(volume.leaf_count for volume in book.summary.volumes)
        if group and size + leaves > SEGMENT_LEAVES:
            yield SegmentTask(tuple(group), variants)
            group, size = [], 0
        group.append(SegmentBook(book.summary, book.chunks))
        size += leaves
    if group:
        yield SegmentTask(tuple(group), variants)
