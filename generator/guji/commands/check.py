"""`guji check`: findings, rates and a verdict."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Literal

from msgspec.structs import replace

from guji.checks.run import Inspection
from guji.checks.verdict import CheckReport, Reported, compare, grouped, judge, read_report
from guji.commands.options import add_sources, add_workers
from guji.commands.printing import print_json, say
from guji.config import PathLike, Sources, load_project
from guji.library.survey import survey
from guji.rules import all_rules
from guji.rules.rates import MEASURES
from guji.work.executor import open_executor
from guji.work.progress import Progress
from guji.work.site_folder import refuse_overlap

_EXAMPLES = 3


def check(
    sources: Sources,
    *,
    config: PathLike | None = None,
    quick: bool = False,
    report: PathLike | None = None,
    language: Literal["zh", "en"] = "zh",
    against: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> CheckReport:
    """Check deliveries, and with `report`, write the report's files into that folder."""
    paths, settings = load_project(sources, config)
    if report:
        refuse_overlap(Path(report), paths, may_contain=True)
    old = read_report(Path(against)) if against else None
    bar = Progress(progress)
    with open_executor(jobs, scheduler) as executor:
        inspection = Inspection(paths, settings, executor, quick=quick, progress=bar)
        counts = survey(paths).counts
        bar.begin("Checking", counts["txt"] if quick else counts.total(), "files")
        try:
            result = judge(inspection, paths, quick=quick)
        finally:
            bar.end()
        result = replace(result, against=old and compare(old, result))
        if report:
            from guji.checks.report import write_report

            write_report(
                result,
                Path(report),
                paths,
                settings,
                "en" if language == "en" else "zh-Hans",
                executor,
            )
    return result


def add_arguments(parser: ArgumentParser) -> None:
    add_sources(parser, required=True)
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--quick", action="store_true", help="do not open TIFFs and PDFs")
    parser.add_argument(
        "--report", metavar="DIR", help="write a report, a list and a manifest here"
    )
    parser.add_argument("--language", choices=("zh", "en"), default="zh", help="of the report")
    parser.add_argument("--against", metavar="OLD.json", help="compare with an earlier check")
    add_workers(parser)


def run(args: Namespace) -> int:
    names = ("config", "quick", "report", "language", "against", "jobs", "scheduler")
    result = check(args.sources, progress=True, **{name: getattr(args, name) for name in names})
    if args.format == "json":
        print_json(result)
    else:
        _print_text(result)
    return int(result.verdict != "pass")


def _print_groups(findings: list[Reported]) -> None:
    rules = all_rules()
    for group in grouped(findings):
        first = group[0]
        say(
            f"{first.severity}: {rules[first.rule].title.en} [{first.rule}; {first.clause}] {first.book} ×{len(group)}"
        )
        for finding in group[:_EXAMPLES]:
            say(
                f"    {finding.path}{f':{finding.line}' if finding.line else ''}: {finding.message}"
            )
        more = f"… and {len(group) - _EXAMPLES} more. " if len(group) > _EXAMPLES else ""
        say(f"    {more}{first.remedy}")


def _print_text(result: CheckReport) -> None:
    if changes := result.against:
        for name, findings in (
            ("Fixed", changes.fixed),
            ("Kept", changes.kept),
            ("New", changes.new),
        ):
            say(f"== {name}: {len(findings)}")
            _print_groups([finding for finding in findings if finding.rule in all_rules()])
    else:
        _print_groups(result.findings)
    say("")
    for rate in result.rates:
        figures = f"{rate.errors:,} of {rate.of:,} {rate.unit} = {rate.per_mille:.2f}‰, limit {rate.limit_per_mille:g}‰"
        say(
            f"{rate.clause} {MEASURES[rate.name].title.en}: {figures}{'' if rate.within else ' EXCEEDED'}"
        )
    for rule, severity in result.changed_severities.items():
        say(f"The config changed {rule} to {severity}.")
    for item in result.not_checked:
        say(f"Not checked: {item.en}")
    say(f"Verdict: {result.verdict}")
