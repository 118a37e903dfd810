"""The files of `guji check --report`: a page to print and sign, a list, and a manifest."""

import datetime
import hashlib
import os
import sys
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
from guji.paths import common_folder, extended, long_path, plain_path
from guji.readers.folders import printable
from guji.rules import all_rules
from guji.rules.rates import MEASURES
from guji.work.executor import Executor, in_order
from guji.work.file_set import file_set_writer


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

    base = common_folder(sources)

    def short(text: str) -> str:
        text = plain_path(text)
        return text.replace(os.path.join(base, ""), "") if base and base != Path("/") else text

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
    with file_set_writer(folder) as writer:
        writer.write_lines("manifest.sha256", _manifest(sources, base, executor))
        with writer.path("manifest.sha256").open("rb") as manifest:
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


def _hash_files(paths: list[Path], base: Path | None) -> list[str]:
    lines = []
    for path in paths:
        name = printable((path.relative_to(base) if base else path).as_posix())
        try:
            with open(long_path(str(path)), "rb") as stream:
                value = hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError:
            continue  # the check has reported it
        escaped = name.replace("\\", "\\\\").replace("\n", "\\n")
        prefix = "" if escaped == name else "\\"  # as sha256sum marks an escaped name
        lines.append(f"{prefix}{value}  {escaped}")
    return lines


def _manifest(sources: Sequence[Path], base: Path | None, executor: Executor) -> Iterator[str]:
    def batches() -> Iterator[list[Path]]:
        for source in (Path(os.path.abspath(source)) for source in sources):
            if source.is_file():
                yield [source]
            top = extended(str(source)) if sys.platform == "win32" else source
            for parent, folders, names in os.walk(top):
                folders.sort()
                paths = (Path(parent, name) for name in sorted(names))
                files = (path for path in paths if path.is_file() and not path.is_symlink())
                yield [Path(plain_path(str(path))) for path in files]

    jobs = (
        (None, [executor.submit(partial(_hash_files, batch, base))]) for batch in batches() if batch
    )
    for _, (lines,) in in_order(jobs, executor):
        yield from lines
