"""Checking a library: the order of the checks, and the counts that rates are taken over."""

import difflib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median

from msgspec.structs import replace

from guji import limits
from guji.checks import rules
from guji.checks.catalogue import all_rules
from guji.checks.files import check_files
from guji.checks.outcome import Outcome
from guji.checks.record import check_links, check_record
from guji.checks.structure import check_spelling, check_structure
from guji.checks.workbooks import check_workbooks
from guji.errors import GujiError
from guji.model.book import Book
from guji.model.findings import Finding, Severity
from guji.model.headings import contents_by_volume
from guji.model.leaf_name import LeafName
from guji.model.record import display_value
from guji.model.settings import Settings
from guji.model.source import SourceFile
from guji.pipeline.scans import DECODER_LOST
from guji.readers.delivery import Delivery
from guji.readers.library import Library
from guji.work.executor import Executor, Pending, in_order
from guji.work.progress import Progress
from guji.work.worker import JobLost

_ODD, _SMALLER = 0.1, 0.9


def changed_severities(settings: Settings) -> dict[str, Severity]:
    known = all_rules()
    levels: tuple[Severity, ...] = ("error", "warning", "info")
    changes = {rule: level for level in levels for rule in getattr(settings.check, level)}
    for rule in changes.keys() - known.keys():
        nearest = difflib.get_close_matches(rule, known, n=1, cutoff=0)[0]
        raise GujiError(
            f"guji.toml: [check] names the unknown rule {rule}. Did you mean {nearest}?"
        )
    return {rule: level for rule, level in changes.items() if level != known[rule].severity}


# The decoders load in the workers only.
def _scan_job(file: SourceFile, txt: SourceFile | None) -> Outcome:
    from guji.checks.scans import check_scan

    return check_scan(file, txt)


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
        self.totals: Counter[str] = Counter()
        self.books: list[Book] = []  # without their volumes and contents
        self._library = Library([source.absolute() for source in sources], settings)
        self._executor, self._quick, self._progress = executor, quick, progress or Progress(False)

    def findings(self) -> Iterator[Finding]:
        seen = set()
        for finding in self._findings():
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
        yield from check_links(self.books, {book.id for book in self.books})

    def _delivery(self, delivery: Delivery) -> Iterator[Finding]:
        if delivery.package.xml:
            yield from check_spelling(delivery.package.xml)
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
        from guji.checks.text import check_text

        self.books.append(replace(book, volumes=(), contents=()))
        self.totals["record characters"] += sum(
            len(display_value(field)) for field in book.record.fields
        )
        self.totals["record characters"] += sum(len(f"{v.title}{v.name}") for v in book.volumes)
        self.totals["record characters"] += sum(
            len(f"{e.title}{e.author}{e.volume}{e.leaf}") for e in book.contents
        )
        contents = contents_by_volume(book)
        jobs = (
            (
                v,
                [
                    self._job(
                        partial(check_text, book.id, book.source, v, contents[v.name]),
                        book.source,
                        None,
                    )
                ],
            )
            for v in book.volumes
            if any(leaf.txt or leaf.layout for leaf in v.leaves)
        )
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
                return Outcome(
                    [DECODER_LOST.at(path, f"checking it {error}", f"检查未能完成（{error}）")]
                )
            finally:
                self._progress.advance(bool(seconds))

        return wait

    def _scan(self, file: SourceFile, txt: SourceFile | None) -> Pending[Outcome]:
        return self._job(partial(_scan_job, file, txt), file.path, limits.SCAN_SECONDS)

    def _scans(self, delivery: Delivery) -> Iterator[Finding]:
        def jobs() -> Iterator[
            tuple[tuple[str, str, bool, dict[LeafName, SourceFile]], Iterator[Pending[Outcome]]]
        ]:
            for (book, volume), files in delivery.files.items():
                for is_master, named in (
                    (True, files["tiff"]),
                    (False, files["image"] | files["pdf"]),
                ):
                    pendings = (
                        self._scan(file, files["txt"].get(name)) for name, file in named.items()
                    )
                    yield (book, volume, is_master, named), pendings

        pictures: dict[tuple[str, bool, str], str] = {}
        masters: dict[tuple[str, str, LeafName], int] = {}
        for (book, volume, is_master, named), outcomes in in_order(jobs(), self._executor):
            sizes = [outcome.size for outcome in outcomes if outcome.size]
            usual = median(height for _, height in sizes) if sizes else 0
            # A 丛书's masters are not split by part, so its usual master stands for each.
            common = (
                median(masters.values())
                if masters and not any(key[0] == book for key in masters)
                else 0
            )
            for (name, file), outcome in zip(named.items(), outcomes, strict=True):
                found, height = outcome.findings, outcome.size[1] if outcome.size else 0
                # A cover's master takes in the colour chart, which its PDF is cropped of.
                is_inner = height and name != LeafName(1)
                other = pictures.setdefault((book, is_master, outcome.picture), file.path)
                # The half of a shot that has no slip may well be delivered twice.
                if outcome.picture and other != file.path and not name.slip:
                    found.append(
                        rules.REPEATED_SCAN.at(
                            file.path, f"is the same picture as {other}", f"与 {other} 图像相同"
                        )
                    )
                master = (
                    masters.get((book, volume, name))
                    or masters.get((book, volume, name.whole))
                    or common
                )
                if is_master and height:
                    masters[book, volume, name] = height
                elif is_inner and height < _SMALLER * master:
                    en, zh = (
                        f"is {height} pixels high and its master {master:.0f}",
                        f"高 {height} 像素，长期保存级高 {master:.0f} 像素",
                    )
                    found.append(rules.PDF_RESOLUTION.at(file.path, en, zh))
                if is_inner and abs(height - usual) > _ODD * usual:
                    en, zh = (
                        f"is {height} pixels high among scans of {usual:.0f}",
                        f"高 {height} 像素，同册多为 {usual:.0f} 像素",
                    )
                    found.append(rules.ODD_SIZE.at(file.path, en, zh))
                yield from (replace(f, book=book, volume=volume, leaf=str(name)) for f in found)


def _of_book(findings: Iterator[Finding], book: str) -> Iterator[Finding]:
    return (finding if finding.book else replace(finding, book=book) for finding in findings)
