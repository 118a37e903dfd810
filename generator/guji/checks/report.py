"""The files of `guji check --report`: a page to print and sign, a list, and a manifest."""

import datetime
import hashlib
import os
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import msgspec
from msgspec.structs import replace

from guji.checks.verdict import CheckReport, Wording, grouped
from guji.exports.spreadsheet import xlsx_bytes
from guji.messages import Language, Phrase
from guji.model.settings import Settings
from guji.pages.render import render
from guji.pages.strings import interface_strings
from guji.rules import all_rules
from guji.rules.rates import MEASURES
from guji.work.executor import Executor, in_order
from guji.work.writer import plain_writer


def write_report(
    report: CheckReport,
    folder: Path,
    sources: Sequence[Path],
    settings: Settings,
    language: Language,
    executor: Executor,
) -> None:
    settings, rules = replace(settings, language=language), all_rules()
    t = interface_strings(settings)

    def words(phrase: Phrase | Wording) -> str:
        return phrase.en if language == "en" else phrase.zh

    base = Path(
        os.path.commonpath([s.absolute() if s.is_dir() else s.absolute().parent for s in sources])
    )

    def short(text: str) -> str:
        return text.replace(f"{base}{os.sep}", "")

    new = {id(finding) for finding in report.against.new} if report.against else set()
    rows: list[list[str | int]] = [[*t("report_columns").split("|")]]
    for group in grouped(report.findings):
        if not rules[group[0].rule].rate:  # not the vendor's fault
            continue
        for f in group:
            state = t("report_new" if id(f) in new else "report_kept") if report.against else ""
            message = short(words(Wording(f.message, f.message_zh)))
            place: list[str | int] = [f.book, f.volume, f.leaf, short(f.path), f.line or ""]
            rows.append(
                [
                    t(f"report_{f.severity}"),
                    f.rule,
                    f.clause,
                    *place,
                    message,
                    words(rules[f.rule].remedy),
                    state,
                ]
            )
    with plain_writer(folder) as writer:
        writer.write_lines("manifest.sha256", _manifest(sources, base, executor))
        with (folder / "manifest.sha256").open("rb") as manifest:
            seal = hashlib.file_digest(manifest, "sha256").hexdigest()
        context = {
            "groups": grouped,
            "rules": rules,
            "measures": MEASURES,
            "words": words,
            "short": short,
        }
        today = datetime.date.today().isoformat()
        writer.write(
            "report.html",
            render(
                settings,
                "report.html",
                "report.html",
                report=report,
                seal=seal,
                today=today,
                **context,
            ),
        )
        writer.write("findings.xlsx", xlsx_bytes(rows))
        writer.write("report.json", msgspec.json.format(msgspec.json.encode(report), indent=1))


def _hash_files(paths: list[Path], base: Path) -> list[str]:
    lines = []
    for path in paths:
        name = path.relative_to(base).as_posix().encode("utf-8", "replace").decode()
        try:
            with path.open("rb") as stream:
                value = hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError:
            continue  # the check has reported it
        escaped = name.replace("\\", "\\\\").replace("\n", "\\n")
        prefix = "" if escaped == name else "\\"  # as sha256sum marks an escaped name
        lines.append(f"{prefix}{value}  {escaped}")
    return lines


def _manifest(sources: Sequence[Path], base: Path, executor: Executor) -> Iterator[str]:
    def batches() -> Iterator[list[Path]]:
        for source in (source.absolute() for source in sources):
            if source.is_file():
                yield [source]
            for parent, folders, names in os.walk(source):
                folders.sort()
                paths = (Path(parent, name) for name in sorted(names))
                yield [path for path in paths if path.is_file() and not path.is_symlink()]

    jobs = (
        (None, [executor.submit(partial(_hash_files, batch, base))]) for batch in batches() if batch
    )
    for _, (lines,) in in_order(jobs, executor):
        yield from lines
