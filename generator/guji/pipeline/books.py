"""Taking books through their scans and volumes, a few at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from msgspec.structs import replace

from guji.images.result import ScanResult
from guji.model.book import Book, Entry, Volume
from guji.model.findings import Finding
from guji.model.headings import VolumeContents, contents_by_volume
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.pipeline.scans import scan_tasks
from guji.pipeline.volumes import VolumeResult, VolumeTask, summarise
from guji.work.executor import Pending, in_order
from guji.work.progress import Progress
from guji.work.task import Runner, Task
from guji.work.writer import Writer


class ContentsTask(Task[str], frozen=True):
    book: str
    entries: tuple[Entry, ...]

    @property
    def key(self) -> str:
        return f"contents of {self.book}"

    def run(self, writer: Writer) -> str:
        from guji.pages.contents import write_contents

        return write_contents(writer, self.book, self.entries)


@dataclass
class WrittenBook:
    summary: BookSummary
    chunks: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by volume
    findings: list[Finding] = field(default_factory=list)


@dataclass
class _Step:
    """One volume of a book, or with no volume, the book's end."""

    book: WrittenBook
    head: BookSummary
    volume: Volume | None = None
    contents: VolumeContents | None = None
    contents_digest: Pending[str] | None = None


def write_books(
    books: Iterable[Book], settings: Settings, runner: Runner, progress: Progress
) -> Iterator[WrittenBook]:
    def counted(pending: Pending[ScanResult]) -> Pending[ScanResult]:
        def wait() -> ScanResult:
            result = pending()
            progress.advance()
            return result

        return wait

    def scans() -> Iterator[tuple[_Step, Iterable[Pending[ScanResult]]]]:
        for book in books:
            head = summarise(book)
            written, contents = WrittenBook(head), contents_by_volume(book)
            for volume in book.volumes:
                if volume.leaves:
                    tasks = scan_tasks(book, volume, settings.images)
                    step = _Step(written, head, volume, contents[volume.name])
                    yield step, (counted(runner.start(task)) for task in tasks)
            digest = runner.start(ContentsTask(book.id, book.contents)) if book.contents else None
            yield _Step(written, head, contents_digest=digest), ()

    def volumes() -> Iterator[tuple[_Step, Iterable[Pending[VolumeResult]]]]:
        for step, results in in_order(scans(), runner.executor):
            if step.volume and step.contents:
                task = VolumeTask(settings, step.head, step.volume, step.contents, tuple(results))
                yield step, [runner.start(task)]
            else:
                yield step, ()

    for step, results in in_order(volumes(), runner.executor):
        book = step.book
        if step.volume:
            (result,) = results
            book.chunks[step.volume.name] = result.chunks
            book.findings += result.findings
            book.summary = replace(
                book.summary,
                cover=book.summary.cover or result.cover,
                has_text=book.summary.has_text or result.has_text,
            )
            progress.advance(sum(not leaf.scan for leaf in step.volume.leaves))
            continue
        if step.contents_digest:
            book.summary = replace(book.summary, contents_digest=step.contents_digest())
        yield book
