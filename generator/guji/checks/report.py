"""The files of `guji check --report`: a page to print and sign, a list, and a manifest."""

import base64
import datetime
import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from guji import limits
from guji.checks.jobs import start_job
from guji.checks.keys import finding_key
from guji.checks.manifest import manifest_lines
from guji.checks.pictures.evidence import draw_evidence
from guji.checks.pictures.store import FactStore
from guji.checks.verdict import CheckReport, Settled, Wording, grouped
from guji.exports.spreadsheet import xlsx_bytes
from guji.messages import Language, Phrase
from guji.model.findings import Evidence, Finding
from guji.model.settings import Settings
from guji.pages.render import render
from guji.pages.strings import interface_strings
from guji.paths import common_folder, plain_path
from guji.rules import all_rules
from guji.rules.rates import MEASURES
from guji.rules.review import REVIEWERS_RULES
from guji.work.executor import Executor, Pending, in_order
from guji.work.file_set import file_set_writer
from guji.work.writer import Writer

_PRINTED = 5  # findings of one rule in one book; the rest fold away
_EVIDENCE_FOLDER = "evidence"
_EVIDENCE_FILE = re.compile(r"[0-9a-f]{16}-[0-9]+\.jpg")


class Picture(NamedTuple):
    address: str
    caption: str
    view: str


def write_report(
    report: CheckReport,
    findings: Sequence[Finding],
    folder: Path,
    sources: Sequence[Path],
    settings: Settings,
    language: Language,
    executor: Executor,
) -> None:
    """`findings` supplies the evidence for those of the report."""
    files = _ReportFiles(report, sources, replace(settings, language=language), executor)
    with file_set_writer(folder) as writer:
        writer.write_lines("manifest.sha256", manifest_lines(sources, files.base, executor))
        with writer.path("manifest.sha256").open("rb") as manifest:
            seal = hashlib.file_digest(manifest, "sha256").hexdigest()
        writer.write("report.html", files.page(seal, files.draw_pictures(findings, writer)))
        writer.write("findings.xlsx", xlsx_bytes(list(files.vendor_rows())))
        writer.write("report.json", msgspec.json.format(msgspec.json.encode(report), indent=1))
    _remove_earlier_evidence(folder, set(writer.written))


class _ReportFiles:
    def __init__(
        self, report: CheckReport, sources: Sequence[Path], settings: Settings, executor: Executor
    ) -> None:
        self._report, self._sources = report, [source.absolute() for source in sources]
        self._settings, self._executor = settings, executor
        self.base = common_folder(sources)

    def _words(self, text: Phrase | Wording) -> str:
        if isinstance(text, Phrase):
            return text.text(self._settings.language)
        return text.en if self._settings.language == "en" else text.zh

    def _short(self, text: str) -> str:
        """With paths as they are on the vendor's disk."""
        text = plain_path(text)
        if self.base in (None, Path("/")):
            return text
        return text.replace(os.path.join(str(self.base), ""), "")

    def page(self, seal: str, pictures: dict[str, list[Picture]]) -> str:
        return render(
            self._settings,
            "report.html",
            "report.html",
            report=self._report,
            seal=seal,
            today=datetime.date.today().isoformat(),
            groups=grouped,
            rules=all_rules(),
            measures=MEASURES,
            words=lambda text: self._words(text),
            short=lambda text: self._short(text),
            pictures=pictures,
            printed=_PRINTED,
            reviewers_rules=REVIEWERS_RULES,
            settled_groups=_settled_groups,
        )

    def vendor_rows(self) -> Iterator[list[str | int]]:
        t, report = interface_strings(self._settings), self._report
        new = {id(finding) for finding in report.against.new} if report.against else set()
        yield [*t("report_list_columns").split("|")]
        for group in grouped(report.findings):
            rule = all_rules()[group[0].rule]
            for finding in group if rule.rate else ():  # the others are not the vendor's faults
                since_last_time = t("report_new" if id(finding) in new else "report_kept")
                yield [
                    t(f"report_{finding.severity}"),
                    finding.rule,
                    finding.clause,
                    finding.book,
                    report.books.get(finding.book, ""),
                    finding.volume,
                    finding.leaf,
                    self._short(finding.path),
                    finding.line or "",
                    self._words(rule.title),
                    self._short(self._words(Wording(finding.message, finding.message_zh))),
                    self._words(rule.remedy),
                    since_last_time if report.against else "",
                    "",  # for the vendor's reply
                ]

    def draw_pictures(
        self, findings: Sequence[Finding], writer: Writer
    ) -> dict[str, list[Picture]]:
        """By the finding's key. Those that are printed lie in the page, and the rest beside it."""
        report, store = self._report, FactStore(self._sources)
        lists = (report.against.new, report.against.kept) if report.against else (report.findings,)
        groups = (group for each in lists for group in grouped(each))
        printed = {finding.key for group in groups for finding in group[:_PRINTED]}

        def start(evidence: Evidence) -> Pending[bytes | Finding]:
            job = partial(draw_evidence, evidence, store)
            return start_job(self._executor, job, evidence.scan.file.path, limits.SCAN_SECONDS)

        pictures: dict[str, list[Picture]] = {}
        jobs = ((each, map(start, each.evidence)) for each in findings if each.evidence)
        for finding, results in in_order(jobs, self._executor):
            key = finding_key(finding)
            pictures[key] = []
            for number, (evidence, jpeg) in enumerate(zip(finding.evidence, results, strict=True)):
                if not jpeg or isinstance(jpeg, Finding):
                    continue
                if key in printed:
                    address = f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"
                else:
                    address = f"{_EVIDENCE_FOLDER}/{key}-{number}.jpg"
                    writer.write(address, jpeg)
                caption = "/".join(re.split(r"[\\/]", evidence.scan.file.path)[-2:])
                pictures[key].append(Picture(address, caption, evidence.view))
        if pictures:
            store.finish()
        return pictures


def _settled_groups(settled: Sequence[Settled]) -> list[list[Settled]]:
    """Those that one reviewer settled at one stroke stand together."""
    groups: dict[tuple[str, ...], list[Settled]] = {}
    for each in settled:
        key = (each.finding.book, each.finding.rule, each.reviewer, each.time, each.reason)
        groups.setdefault(key, []).append(each)
    return list(groups.values())


def _remove_earlier_evidence(folder: Path, written: set[str]) -> None:
    for path in (folder / _EVIDENCE_FOLDER).glob("*.jpg"):
        is_ours = _EVIDENCE_FILE.fullmatch(path.name)
        if is_ours and f"{_EVIDENCE_FOLDER}/{path.name}" not in written:
            path.unlink(missing_ok=True)
