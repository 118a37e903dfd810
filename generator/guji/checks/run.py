"""Checking a library: the order of the checks, and the counts that rates are taken over."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from guji import limits
from guji.checks.comparison import ScanComparison, ScanFolder
from guji.checks.files import check_files
from guji.checks.links import check_links
from guji.checks.names import check_names
from guji.checks.outcome import Outcome
from guji.checks.record import check_record
from guji.checks.rulebook import changed_severities
from guji.checks.spelling import check_spelling
from guji.checks.structure import check_structure
from guji.checks.workbooks import check_workbooks
from guji.errors import InternalError
from guji.library.books import Library
from guji.messages import phrase
from guji.model.book import Book, Volume
from guji.model.findings import Finding
from guji.model.headings import VolumeContents, contents_by_volume
from guji.model.record import display_value
from guji.model.settings import Settings
from guji.model.source import SourceFile
from guji.readers.delivery import Delivery
from guji.rules.reading import STRAY_FILE
from guji.rules.scans import DECODER_LOST
from guji.rules.site import CONFIG_ON_DISK, OWN_FAULT
from guji.work.executor import Executor, Pending, in_order
from guji.work.progress import Progress
from guji.work.worker import JobLost


# The decoders load in the workers only.
def _scan_job(file: SourceFile, txt: SourceFile | None) -> Outcome:
    from guji.checks.scans import check_scan

    return check_scan(file, txt)


def _text_job(book: str, source: str, volume: Volume, contents: VolumeContents) -> Outcome:
    from guji.checks.text import check_text

    return check_text(book, source, volume, contents)


class Inspection:
    def __init__(
        self,
        sources: Sequence[Path],
        settings: Settings,
        executor: Executor,
        *,
        quick: bool = False,
        progress: Progress | None = None,
    ) -> None:
        self.severities = changed_severities(settings)
        self.settings = settings
        self.totals: Counter[str] = Counter()
        self.books: list[Book] = []  # without their volumes and contents
        self._library = Library([source.absolute() for source in sources], settings)
        self._executor, self._quick, self._progress = executor, quick, progress or Progress(False)

    def findings(self) -> Iterator[Finding]:
        seen = set()
        for path in self.settings.ignored:
            yield CONFIG_ON_DISK.at(path, phrase("config.ignored"))
        for finding in self._findings():
            if finding.rule is STRAY_FILE and finding.path.endswith(f"{os.sep}guji.toml"):
                if finding.path in self.settings.ignored:
                    continue
                finding = CONFIG_ON_DISK.at(finding.path, phrase("config.ignored"))
            key = (
                finding.rule.id,
                finding.path,
                finding.line,
                finding.entry,
                finding.leaf,
                finding.detail.en,
            )
            if key not in seen:  # a file outside the packages is read for each of them
                seen.add(key)
                severity = self.severities.get(finding.rule.id)
                yield (
                    replace(finding, rule=replace(finding.rule, severity=severity))
                    if severity
                    else finding
                )

    def _findings(self) -> Iterator[Finding]:
        library = self._library
        for delivery in library.deliveries():
            yield from delivery.findings
            if delivery.books:
                yield from _of_book(self._delivery(delivery), delivery.books[0].id)
        for book in library.other_books():
            yield from _of_book(self._book(book), book.id)
            files = [
                *(leaf.scan.file for v in book.volumes for leaf in v.leaves if leaf.scan),
                *(f for v in book.volumes for f in v.cutouts),
            ]
            self.totals["files"] += len(files) + sum(len(volume.leaves) for volume in book.volumes)
            jobs = [(None, (self._scan(file, None) for file in files if not self._quick))]
            for _, outcomes in in_order(jobs, self._executor):
                yield from _of_book((f for outcome in outcomes for f in outcome.findings), book.id)
        yield from library.findings
        yield from check_links(self.books)

    def _delivery(self, delivery: Delivery) -> Iterator[Finding]:
        if delivery.package.xml:
            yield from check_spelling(delivery.package.xml)
        yield from check_names(delivery)
        yield from check_files(delivery)
        yield from check_workbooks(delivery, self._library.found.workbooks)
        self.totals["files"] += 1 + len(delivery.workbooks)
        self.totals["files"] += sum(
            len(kind) for files in delivery.files.values() for kind in files.values()
        )
        for book in delivery.books:
            if delivery.package.xml and not book.damaged:
                is_whole = not book.parent and (
                    len(delivery.books) > 1 or bool(book.record.all("sub-seriesLink"))
                )
                yield from _of_book(check_record(book), book.id)
                yield from _of_book(check_structure(book, is_whole=is_whole), book.id)
            yield from _of_book(self._book(book), book.id)
        if not self._quick:
            yield from self._scans(delivery)

    def _book(self, book: Book) -> Iterator[Finding]:
        self.books.append(replace(book, volumes=(), contents=()))
        self.totals["record characters"] += _record_characters(book)
        contents = contents_by_volume(book)

        def start(volume: Volume) -> Pending[Outcome]:
            job = partial(_text_job, book.id, book.source, volume, contents[volume.name])
            return self._job(job, book.source, None)

        texts = (v for v in book.volumes if any(leaf.txt or leaf.layout for leaf in v.leaves))
        jobs = ((volume, [start(volume)]) for volume in texts)
        for volume, (outcome,) in in_order(jobs, self._executor):
            self.totals["text characters"] += outcome.characters
            self._progress.advance(sum(bool(leaf.txt) for leaf in volume.leaves))
            for finding in outcome.findings:
                is_entry = finding.entry is not None and not finding.line
                yield (
                    replace(finding, line=book.contents[finding.entry or 0].line)
                    if is_entry
                    else finding
                )

    def _job(
        self, job: Callable[[], Outcome], path: str, seconds: float | None
    ) -> Pending[Outcome]:
        pending = self._executor.submit(job, seconds)

        def wait() -> Outcome:
            try:
                return pending()
            except JobLost as error:
                return Outcome([DECODER_LOST.at(path, phrase("check.job_lost", cause=error))])
            except InternalError as error:
                return Outcome([OWN_FAULT.at(path, phrase("common.own_fault", cause=error.cause))])
            finally:
                self._progress.advance(bool(seconds))

        return wait

    def _scan(self, file: SourceFile, txt: SourceFile | None) -> Pending[Outcome]:
        return self._job(partial(_scan_job, file, txt), file.path, limits.SCAN_SECONDS)

    def _scans(self, delivery: Delivery) -> Iterator[Finding]:
        def jobs() -> Iterator[tuple[ScanFolder, Iterator[Pending[Outcome]]]]:
            for (book, volume), files in delivery.files.items():
                kinds = {True: files["tiff"], False: files["image"] | files["pdf"]}
                for is_master, named in kinds.items():
                    started = (self._scan(f, files["txt"].get(name)) for name, f in named.items())
                    yield ScanFolder(book, volume, is_master, named), started

        comparison = ScanComparison()
        for folder, outcomes in in_order(jobs(), self._executor):
            yield from comparison.findings(folder, outcomes)


def _record_characters(book: Book) -> int:
    """What the rate of errors in records and contents is taken over."""
    texts = (
        *map(display_value, book.record.fields),
        *(f"{volume.title}{volume.name}" for volume in book.volumes),
        *(f"{e.title}{e.author}{e.volume}{e.leaf}" for e in book.contents),
    )
    return sum(map(len, texts))


def _of_book(findings: Iterator[Finding], book: str) -> Iterator[Finding]:
    return (finding if finding.book else replace(finding, book=book) for finding in findings)
