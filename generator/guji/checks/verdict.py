"""The verdict of clause 12.2, as the data that every form of the report is made from."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from guji.checks.run import Inspection
from guji.digests import digest
from guji.errors import GujiError
from guji.messages import phrase
from guji.model.findings import Finding, RateName, Severity
from guji.rules.rates import MEASURES

_NEVER_CHECKED = (
    phrase("verdict.unchecked_accuracy"),
    phrase("verdict.unchecked_pictures"),
    phrase("verdict.unchecked_alignment"),
    phrase("verdict.unchecked_viruses"),
)
_SKIPPED = phrase("verdict.unchecked_scans")


class Wording(Struct, frozen=True):
    """A phrase as a stored report holds it."""

    en: str
    zh: str


class Reported(Struct, frozen=True):
    rule: str
    severity: Severity
    book: str
    path: str
    message: str
    line: int = 0
    volume: str = ""
    leaf: str = ""
    clause: str = ""
    remedy: str = ""
    message_zh: str = ""
    key: str = ""  # the same for the same fault in a redelivery


class Rate(Struct, frozen=True):
    name: RateName
    clause: str
    errors: int
    of: int
    unit: str
    per_mille: float
    limit_per_mille: float
    within: bool


class Comparison(Struct, frozen=True):
    fixed: list[Reported]
    kept: list[Reported]
    new: list[Reported]


class CheckReport(Struct, frozen=True):
    format: Literal[1]
    verdict: Literal["pass", "fix", "rework"]
    findings: list[Reported]
    rates: list[Rate]
    not_checked: list[Wording]
    changed_severities: dict[str, Severity]
    books: dict[str, str]
    against: Comparison | None = None


def _reported(finding: Finding, sources: Sequence[Path]) -> Reported:
    rule, gist = finding.rule, finding.detail.en
    for source in sources:
        gist = gist.replace(str(source.absolute()), "")
    name = finding.path.replace("\\", "/").rpartition("/")[2]
    key = digest(repr((rule.id, finding.book, finding.volume, finding.leaf, name, gist)).encode())
    where = (finding.line, finding.volume, finding.leaf)
    return Reported(
        rule.id,
        rule.severity,
        finding.book,
        finding.path,
        finding.detail.en,
        *where,
        rule.clause,
        rule.remedy.en,
        finding.detail.zh,
        key,
    )


def judge(inspection: Inspection, sources: Sequence[Path], *, quick: bool) -> CheckReport:
    findings = list(inspection.findings())
    errors: Counter[RateName | None] = Counter()
    faulty = set()
    for finding in findings:
        name = finding.rule.rate
        # Against a count of files, a file with several faults is one error.
        once = (name, finding.path, finding.leaf)
        if finding.rule.severity == "error" and not (name == "technical" and once in faulty):
            faulty.add(once)
            errors[name] += finding.count
    rates = []
    for name, measure in sorted(MEASURES.items(), key=lambda item: item[1].clause):
        total = inspection.totals[measure.unit]
        rate = 1000 * errors[name] / max(total, 1)
        rates.append(
            Rate(
                name,
                measure.clause,
                errors[name],
                total,
                measure.unit,
                round(rate, 4),
                measure.per_mille,
                rate <= measure.per_mille,
            )
        )
    return CheckReport(
        format=1,
        verdict="pass"
        if not errors.total()
        else "fix"
        if all(rate.within for rate in rates)
        else "rework",
        findings=[_reported(finding, sources) for finding in findings],
        rates=rates,
        not_checked=[
            Wording(item.en, item.zh) for item in (*_NEVER_CHECKED, *([_SKIPPED] if quick else []))
        ],
        changed_severities=inspection.severities,
        books={book.id: book.title for book in inspection.books},
    )


def read_report(path: Path) -> CheckReport:
    from guji.model.findings import BadFile
    from guji.readers.decoding import decode

    try:
        # PowerShell's > writes UTF-16.
        return msgspec.json.decode(decode(path.read_bytes(), str(path), []), type=CheckReport)
    except (OSError, BadFile, msgspec.DecodeError) as error:
        raise GujiError(
            f"{path} is not a report of `guji check --format json` ({error})."
        ) from error


def compare(old: CheckReport, report: CheckReport) -> Comparison:
    waiting = Counter(finding.key for finding in old.findings)
    result = Comparison([], [], [])
    for finding in report.findings:
        waiting[finding.key] -= 1
        (result.kept if waiting[finding.key] >= 0 else result.new).append(finding)
    # What this run did not look at is not fixed.
    skipped = (
        ("tiff-", "pdf-", "scan-")
        if Wording(_SKIPPED.en, _SKIPPED.zh) in report.not_checked
        else ()
    )
    for finding in old.findings:
        if (
            waiting[finding.key] > 0
            and finding.book in ("", *report.books)
            and not finding.rule.startswith(skipped)
        ):
            waiting[finding.key] -= 1
            result.fixed.append(finding)
    return result


def grouped(findings: Sequence[Reported]) -> list[list[Reported]]:
    """Repeats of one rule in one book together, errors first."""
    groups: dict[tuple[str, str], list[Reported]] = {}
    for finding in findings:
        groups.setdefault((finding.book, finding.rule), []).append(finding)
    order = ("error", "warning", "info")
    return sorted(
        groups.values(),
        key=lambda group: (order.index(group[0].severity), group[0].book, group[0].rule),
    )
