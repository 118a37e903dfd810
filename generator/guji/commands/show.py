"""`guji show`: what was read. The result holds no file paths, so two deliveries can be compared."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from guji.commands.options import add_sources
from guji.commands.printing import print_findings, print_json, say
from guji.config import PathLike, Sources, load_project
from guji.library.books import Library
from guji.library.reading import read_volumes
from guji.model.book import Book
from guji.model.elements import ELEMENTS
from guji.model.findings import Finding
from guji.model.published import ShownLeaf
from guji.model.record import Field, display_value
from guji.model.text import as_delivered
from guji.work.executor import Executor, open_executor

Json = dict[str, Any]


def show(sources: Sources, *, config: PathLike | None = None) -> Json:
    """Records, volumes, contents and leaf text, as `guji show --format json` prints them."""
    findings: list[Finding] = []
    return _document(list(_books(sources, config, findings)), findings)


def _document(books: list[Json], findings: list[Finding]) -> Json:
    problems = [
        {
            "rule": f.rule.id,
            "severity": f.rule.in_build,
            "book": f.book,
            "volume": f.volume,
            "leaf": f.leaf,
        }
        for f in findings
        if f.rule.in_build
    ]
    return {"format": 1, "books": sorted(books, key=lambda book: book["id"]), "findings": problems}


def _books(sources: Sources, config: PathLike | None, findings: list[Finding]) -> Iterator[Json]:
    library = Library(*load_project(sources, config))
    with open_executor() as executor:
        for book in library.books():
            yield _book(book, executor, findings)
    findings[:0] = library.findings


def _book(book: Book, executor: Executor, findings: list[Finding]) -> Json:
    return {
        "id": book.id,
        "title": book.title,
        "parent": book.parent or None,
        "record": [
            {
                "name": f.name,
                "value": f.value,
                "qualifiers": dict(sorted(f.qualifiers.items())),
                "group": f.group,
            }
            for f in book.record.fields
        ],
        "volumes": [
            {
                "name": volume.name,
                "title": volume.title,
                "declared_files": volume.declared_files,
                "leaves": [
                    _leaf(shown, has_scan=leaf.scan is not None)
                    for leaf, shown in zip(volume.leaves, leaves, strict=True)
                ],
            }
            for volume, leaves in read_volumes(book, executor, findings)
        ],
        "contents": [
            {
                name: getattr(entry, name)
                for name in ("level", "title", "author", "volume", "leaf", "linked")
            }
            for entry in book.contents
        ],
    }


def _leaf(leaf: ShownLeaf, *, has_scan: bool) -> Json:
    return {
        "name": leaf.name,
        "scan": has_scan,
        "text": None if leaf.runs is None else as_delivered(leaf.runs),
        "gaiji": [run.description for run in leaf.runs or () if run.description],
    }


def _print_book(book: Json) -> None:
    say(f"# {book['id']}  {book['title']}")
    for field in (Field(**values) for values in book["record"]):
        element = ELEMENTS.get(field.name)
        say(f"{element.hans if element else field.name}: {display_value(field)}")
    if book["contents"]:
        say("\n## Contents")
    for entry in book["contents"]:
        place = f"{entry['volume']}/{entry['leaf']}{'' if entry['linked'] else ' (no leaf)'}"
        words = filter(None, (entry["title"], entry["author"], place))
        say("  " * (entry["level"] - 1) + "  ".join(words))
    for volume in book["volumes"]:
        say(f"\n## Volume {volume['name']}  {volume['title']}  (leaves: {len(volume['leaves'])})")
        for leaf in volume["leaves"]:
            say(f"[{volume['name']}/{leaf['name']}{', scan' if leaf['scan'] else ''}]")
            say("(no text)" if leaf["text"] is None else leaf["text"])
            for description in leaf["gaiji"]:
                say(f"〓 = {description}")
    say("")


def add_arguments(parser: ArgumentParser) -> None:
    add_sources(parser, required=True)
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(args: Namespace) -> int:
    findings: list[Finding] = []
    books = _books(args.sources, args.config, findings)
    if args.format == "json":
        print_json(_document(list(books), findings))
    else:
        for book in books:
            _print_book(book)
    return print_findings(findings)
