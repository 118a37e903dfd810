"""`guji collate`: the differences between two books of a built site."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from pathlib import Path
from typing import get_args

from guji.collation.apparatus import apparatus_lines, table_rows
from guji.collation.differences import Collation, Kind
from guji.collation.site import collate_in_site
from guji.commands.options import add_site
from guji.commands.printing import print_csv, print_json, say, words
from guji.config import SITE, PathLike
from guji.messages import phrase


def collate(
    a: str, b: str, site: PathLike = SITE, *, without: Collection[Kind] = (), notes: bool = True
) -> Collation:
    """Compare the book `b` with the base text `a`. `notes=False` leaves out what is in notes."""
    return collate_in_site(Path(site), a, b, without=without, notes=notes)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("a", metavar="ID", help=words(phrase("collate.help.base")))
    add("b", metavar="ID", help=words(phrase("collate.help.other")))
    add_site(parser)
    add(
        "--format",
        choices=("text", "json", "csv"),
        default="text",
        help=words(phrase("collate.help.format")),
    )
    add(
        "--without",
        action="append",
        default=[],
        choices=get_args(Kind),
        help=words(phrase("collate.help.without")),
    )
    add("--no-notes", action="store_true", help=words(phrase("collate.help.no_notes")))


def run(args: Namespace) -> int:
    collation = collate(args.a, args.b, args.site, without=args.without, notes=not args.no_notes)
    if args.format == "json":
        print_json(collation)
    elif args.format == "csv":
        print_csv(table_rows(collation))
    else:
        for line in apparatus_lines(collation):
            say(line)
        counts = collation.counts
        summary = phrase(
            "collate.counts",
            listed=len(collation.differences),
            reading=counts["reading"],
            form=counts["form"],
            gaiji=counts["gaiji"],
            missing=counts["missing"],
            added=counts["added"],
            moved=counts["moved"],
        )
        say(summary, aside=True)
    return 0
