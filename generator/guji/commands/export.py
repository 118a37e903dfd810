"""`guji export`: books in another format."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import NamedTuple

from guji.commands.options import add_sources
from guji.commands.printing import print_findings, say
from guji.config import PathLike, Sources, load_project
from guji.errors import GujiError
from guji.exports.formats import FORMATS, export_book, remove_withheld
from guji.library.books import Library
from guji.library.rights import published_books
from guji.model.findings import Finding
from guji.work.executor import open_executor
from guji.work.site_folder import refuse_overlap
from guji.work.writer import plain_writer


class ExportReport(NamedTuple):
    files: list[Path]
    findings: list[Finding]


def export(
    format: str, sources: Sources, output: PathLike, *, config: PathLike | None = None
) -> ExportReport:
    """Write the books that may be published into a folder."""
    if format not in FORMATS:
        raise GujiError(f"there is no format {format}. Use one of: {', '.join(FORMATS)}.")
    paths, settings = load_project(sources, config)
    refuse_overlap(Path(output), paths)
    library = Library(paths, settings)
    findings: list[Finding] = []
    whole = set()
    with plain_writer(Path(output)) as writer, open_executor() as executor:
        for book in published_books(library, settings):
            export_book(format, book, executor, writer, findings)
            if not book.record_only:
                whole.add(book.id.lower())
        remove_withheld(format, library.sources.keys() - whole, writer)
    if not writer.written:
        raise GujiError(
            f"no book that may be published has what {format} needs: its text, PDFs or 版式 XML. Name other sources."
        )
    return ExportReport([writer.path(uri) for uri in writer.written], library.findings + findings)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("format", choices=FORMATS)
    add_sources(parser, required=True)
    parser.add_argument("-o", "--output", required=True, metavar="DIR")


def run(args: Namespace) -> int:
    report = export(args.format, args.sources, args.output, config=args.config)
    say(f"Wrote {len(report.files):,} files to {args.output}.")
    return print_findings(report.findings)
