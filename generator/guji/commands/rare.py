"""`guji rare`: a built site's rare characters that are linked to no common form."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from guji.collation.rare_forms import RareForm, RareForms, unlinked_forms
from guji.commands.options import add_site
from guji.commands.printing import print_bytes, print_csv, print_json, say, words
from guji.config import SITE, PathLike
from guji.errors import GujiError
from guji.fulltext.index import Index
from guji.messages import phrase
from guji.model.addresses import leaf_link


def rare(site: PathLike = SITE, *, least: int = 1, limit: int | None = None) -> RareForms:
    """The characters that occur at least `least` times, the most frequent first."""
    if least < 1 or (limit or 0) < 0:
        raise GujiError(phrase("rare.bad_number"))
    return unlinked_forms(Index(Path(site)), least=least, limit=limit)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_site(parser)
    add(
        "--format",
        choices=("text", "json", "csv", "toml"),
        default="text",
        help=words(phrase("rare.help.format")),
    )
    add("--least", type=int, default=1, metavar="N", help=words(phrase("rare.help.least")))
    add("--limit", type=int, metavar="N", help=words(phrase("rare.help.limit")))


def run(args: Namespace) -> int:
    result = rare(args.site, least=args.least, limit=args.limit)
    if args.format == "json":
        print_json(result)
    elif args.format == "csv":
        columns = ("character", "code", "count", "likely", "pair", "contexts", "link")
        print_csv([columns, *map(_cells, result.characters)])
    elif args.format == "toml":
        print_bytes("".join(f"{line}\n" for line in _toml_lines(result)).encode())
    else:
        say(phrase("rare.total", total=result.total))
        for form in result.characters:
            pair = f'"{_pair(form)}"' if form.likely else " " * 6
            say(f"{form.character} {form.code:<8} {form.count:>6}  {pair}  {_contexts(form)}")
        if result.characters:
            say(phrase("rare.advice"), aside=True)
    return 0


def _pair(form: RareForm) -> str:
    return form.likely + form.character if form.likely else ""


def _contexts(form: RareForm) -> str:
    return " ".join(use.context for use in form.uses)


def _cells(form: RareForm) -> list[str]:
    first = form.uses[0]
    link = leaf_link(first.book, first.volume, first.leaf)
    count = str(form.count)
    return [form.character, form.code, count, form.likely, _pair(form), _contexts(form), link]


def _toml_lines(result: RareForms) -> Iterator[str]:
    """A character with no likely form is a comment, for a person to complete."""
    yield f"# {words(phrase('rare.read_first'))}"
    yield "[variants]"
    yield "add = ["
    for form in result.characters:
        entry = f'"{_pair(form)}",' if form.likely else f'# "?{form.character}",'
        yield f"  {entry}  # {form.code} ×{form.count} {_contexts(form)}"
    yield "]"
