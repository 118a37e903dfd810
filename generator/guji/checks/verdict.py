"""The verdict of clause 12.2, as the data that every form of the report is made from."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from guji.checks.run import Inspection
from guji.digests import digest
from guji.errors import GujiError
from guji.messages import phrase
from guji.model.findings import Finding, RateName, Severity
from guji.rules import all_rules
from guji.rules.rates import MEASURES
from guji.rules.site import OWN_FAULT

Verdict = Literal["pass", "fix", "rework", "incomplete"]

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
    verdict: Verdict
    findings: list[Reported]
    rates: list[Rate]
    not_checked: list[Wording]
    changed_severities: dict[str, Severity]
    books: dict[str, str]
    against: Comparison | None = None
    quick: bool = False
    config: str = ""  # the file that was obeyed


def _key(finding: Finding, sources: Sequence[Path]) -> str:
    detail = finding.detail.en
    for source in sources:
        detail = detail.replace(str(source.absolute()), "")
    name = finding.path.replace("\\", "/").rpartition("/")[2]
    parts = (finding.rule.id, finding.book, finding.volume, finding.leaf, name, detail)
    return digest(repr(parts).encode())


def _reported(finding: Finding, sources: Sequence[Path]) -> Reported:
    return Reported(
        rule=finding.rule.id,
        severity=finding.rule.severity,
        book=finding.book,
        path=finding.path,
        message=finding.detail.en,
        line=finding.line,
        volume=finding.volume,
        leaf=finding.leaf,
        clause=finding.rule.clause,
        remedy=finding.rule.remedy.en,
        message_zh=finding.detail.zh,
        key=_key(finding, sources),
    )


def error_rates(findings: Iterable[Finding], totals: Mapping[str, int]) -> list[Rate]:
    """The rates of clause 12.2. `totals` has the count of each unit that they are taken over."""
    errors: Counter[RateName | None] = Counter()
    faulty_files = set()
    for finding in findings:
        if finding.rule.severity != "error":
            continue
        if finding.rule.rate == "technical":  # a file with several such faults is one error
            if (finding.path, finding.leaf) in faulty_files:
                continue
            faulty_files.add((finding.path, finding.leaf))
        errors[finding.rule.rate] += finding.count
    rates = []
    for name, measure in MEASURES.items():
        total = totals.get(measure.unit, 0)
        per_mille = 1000 * errors[name] / max(total, 1)
        rate = Rate(
            name=name,
            clause=measure.clause,
            errors=errors[name],
            of=total,
            unit=measure.unit,
            per_mille=round(per_mille, 4),
            limit_per_mille=measure.per_mille,
            within=per_mille <= measure.per_mille,
        )
        rates.append(rate)
    return rates


def verdict_of(rates: Sequence[Rate]) -> Verdict:
    if not all(rate.within for rate in rates):
        return "rework"
    return "fix" if any(rate.errors for rate in rates) else "pass"


def judge(inspection: Inspection, sources: Sequence[Path], *, quick: bool) -> CheckReport:
    findings = list(inspection.findings())
    rates = error_rates(findings, inspection.totals)
    not_checked = [*_NEVER_CHECKED, _SKIPPED] if quick else [*_NEVER_CHECKED]
    failures = [finding for finding in findings if finding.rule == OWN_FAULT]
    not_checked += (phrase("verdict.unchecked_file", path=each.path) for each in failures)
    return CheckReport(
        format=1,
        verdict="incomplete" if failures else verdict_of(rates),
        findings=[_reported(finding, sources) for finding in findings],
        rates=rates,
        not_checked=[Wording(item.en, item.zh) for item in not_checked],
        changed_severities=inspection.severities,
        books={book.id: book.title for book in inspection.books},
        quick=quick,
        config=inspection.settings.file,
    )


def read_report(path: Path) -> CheckReport:
    from guji.model.findings import BadFile
    from guji.readers.decoding import decode

    try:
        # PowerShell's > writes UTF-16.
        return msgspec.json.decode(decode(path.read_bytes(), str(path), []), type=CheckReport)
    except (OSError, BadFile, msgspec.DecodeError) as error:
        raise GujiError(phrase("check.not_a_report", path=path, cause=error)) from error


def compare(old: CheckReport, report: CheckReport) -> Comparison:
    unmatched = Counter(finding.key for finding in old.findings)
    result = Comparison(fixed=[], kept=[], new=[])
    for finding in report.findings:
        if unmatched[finding.key]:
            unmatched[finding.key] -= 1
            result.kept.append(finding)
        else:
            result.new.append(finding)
    for finding in old.findings:
        if unmatched[finding.key] and _was_looked_for(finding, report):
            unmatched[finding.key] -= 1
            result.fixed.append(finding)
    return result


def _was_looked_for(finding: Reported, report: CheckReport) -> bool:
    """A fault that this run could not have seen is not fixed."""
    rule = all_rules().get(finding.rule)
    if rule is None or (rule.opens_scans and report.quick):
        return False
    return not finding.book or finding.book in report.books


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
