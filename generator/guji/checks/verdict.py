"""The verdict of clause 12.2, as the data that every form of the report is made from."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from msgspec import Struct, field

from guji.checks.keys import finding_key
from guji.checks.outcome import Outcome
from guji.messages import phrase
from guji.model.findings import Finding, LeafPlace, RateName, Severity
from guji.rules.rates import MEASURES
from guji.rules.site import OWN_FAULT

Verdict = Literal["pass", "fix", "rework", "incomplete"]

_NEVER_CHECKED = (phrase("verdict.unchecked_accuracy"), phrase("verdict.unchecked_viruses"))
_LEFT_TO_REVIEWERS = (phrase("verdict.unchecked_pictures"), phrase("verdict.unchecked_leaves"))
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
    shown_on: list[LeafPlace] = []  # its leaf, or both leaves of a whole shot


class Rate(Struct, frozen=True):
    name: RateName
    clause: str
    errors: int
    of: int
    unit: str
    per_mille: float
    limit_per_mille: float
    within: bool


class BookVerdict(Struct, frozen=True):
    id: str
    title: str
    parent: str
    verdict: Verdict
    errors: int
    warnings: int


class Comparison(Struct, frozen=True):
    fixed: list[Reported]
    kept: list[Reported]
    new: list[Reported]


class Settled(Struct, frozen=True):
    """A finding that a reviewer confirmed or dismissed."""

    finding: Reported
    reviewer: str
    time: str
    reason: str = ""


class ReviewerShare(Struct, frozen=True):
    name: str
    leaves: int  # inspected
    characters: int  # proofread


class ReviewSummary(Struct, frozen=True):
    """What people have done at the desk. The faults that they recorded are among the findings."""

    leaves: int = 0
    inspected: int = 0
    books: dict[str, tuple[int, int]] = {}  # leaves inspected, and all leaves
    reviewers: list[ReviewerShare] = []
    confirmed: list[Settled] = []
    dismissed: list[Settled] = []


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
    ocr: bool = False
    config: str = ""  # the file that was obeyed
    open_warnings: int = 0  # for a person to settle
    book_verdicts: list[BookVerdict] = []
    review: ReviewSummary = field(default_factory=ReviewSummary)


def reported(finding: Finding) -> Reported:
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
        key=finding_key(finding),
        shown_on=list(finding.shown_on) if finding.leaf else [],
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
        if name == "proofread" and not total:
            continue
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


def _verdict(findings: Sequence[Finding], rates: Sequence[Rate]) -> Verdict:
    if any(finding.rule.id == OWN_FAULT.id for finding in findings):
        return "incomplete"
    if not all(rate.within for rate in rates):
        return "rework"
    return "fix" if any(rate.errors for rate in rates) else "pass"


def _count(findings: Iterable[Finding], severity: Severity) -> int:
    return sum(finding.rule.severity == severity for finding in findings)


def _book_verdicts(outcome: Outcome) -> list[BookVerdict]:
    """A 丛书 or 合订 is judged with its parts, and each part alone as well."""
    parents = {book.id: book.parent for book in outcome.books}
    findings: dict[str, list[Finding]] = defaultdict(list)
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for finding in outcome.findings:
        for book in {finding.book, parents.get(finding.book, "")}:
            findings[book].append(finding)
    for own, counts in outcome.totals.items():
        for book in {own, parents.get(own, "")}:
            totals[book] += counts
    return [
        BookVerdict(
            id=book.id,
            title=book.title,
            parent=book.parent,
            verdict=_verdict(findings[book.id], error_rates(findings[book.id], totals[book.id])),
            errors=_count(findings[book.id], "error"),
            warnings=_count(findings[book.id], "warning"),
        )
        for book in outcome.books
    ]


def _not_checked(outcome: Outcome, review: ReviewSummary) -> list[Wording]:
    items = [*_NEVER_CHECKED]
    if not review.inspected or review.inspected < review.leaves:
        items += _LEFT_TO_REVIEWERS
    if outcome.quick:
        items.append(_SKIPPED)
    for finding in outcome.findings:
        if finding.rule.id == OWN_FAULT.id:
            items.append(phrase("verdict.unchecked_file", path=finding.path))
    return [Wording(item.en, item.zh) for item in items]


def judge(outcome: Outcome, review: ReviewSummary | None = None) -> CheckReport:
    """The report has the findings in the outcome's order."""
    review = review or ReviewSummary()
    rates = error_rates(outcome.findings, sum(outcome.totals.values(), Counter[str]()))
    return CheckReport(
        format=1,
        verdict=_verdict(outcome.findings, rates),
        findings=[reported(finding) for finding in outcome.findings],
        rates=rates,
        not_checked=_not_checked(outcome, review),
        changed_severities=outcome.changed_severities,
        books={book.id: book.title for book in outcome.books},
        quick=outcome.quick,
        ocr=outcome.ocr,
        config=outcome.config,
        open_warnings=_count(outcome.findings, "warning"),
        book_verdicts=_book_verdicts(outcome),
        review=review,
    )


def grouped(findings: Sequence[Reported]) -> list[list[Reported]]:
    """Repeats of one rule in one book together, errors first."""
    groups: dict[tuple[str, str, Severity], list[Reported]] = {}
    for finding in findings:
        # A reviewer may have confirmed some of a rule's warnings.
        groups.setdefault((finding.book, finding.rule, finding.severity), []).append(finding)
    order = ("error", "warning", "info")
    return sorted(
        groups.values(),
        key=lambda group: (order.index(group[0].severity), group[0].book, group[0].rule),
    )
