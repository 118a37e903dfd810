"""`guji find`: ranked search of a built site's records and contents, by field."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from guji.catalogue.find import FindResult, Found, find_in_site
from guji.catalogue.whoosh_index import FIELDS
from guji.commands.options import add_site
from guji.commands.printing import print_csv, print_json, say
from guji.config import SITE, PathLike
from guji.errors import GujiError
from guji.model.leaf_name import short_leaf_name
from guji.work.progress import Progress

_TEXT_HITS = 20


def find(
    query: str, site: PathLike = SITE, *, limit: int | None = None, progress: bool = False
) -> FindResult:
    """Books and contents entries, the best first. `total` counts all, whatever `limit` is."""
    if (limit or 0) < 0:
        raise GujiError("--limit cannot be negative.")
    return find_in_site(Path(site), query, limit, Progress(progress))


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    example = f"such as creator:朱熹 year:[1300 TO 1400]. Fields: {', '.join(FIELDS)}"
    add("query", nargs="+", metavar="QUERY", help=example)
    add_site(parser)
    add("--format", choices=("text", "json", "csv"), default="text")
    add("--limit", type=int, metavar="N", help=f"(default: {_TEXT_HITS} as text, else all)")


def run(args: Namespace) -> int:
    limit = _TEXT_HITS if args.limit is None and args.format == "text" else args.limit
    result = find(" ".join(args.query), args.site, limit=limit, progress=True)
    if args.format == "json":
        print_json(result)
    elif args.format == "csv":
        columns = Found.__struct_fields__
        print_csv([columns, *([_cell(getattr(hit, c)) for c in columns] for hit in result.hits)])
    else:
        say(f"Total: {result.total}")
        for hit in result.hits:
            place = hit.leaf and f"册{short_leaf_name(hit.volume)} 叶{short_leaf_name(hit.leaf)}"
            words = (hit.title, hit.entry, _cell(hit.people), place, _cell(hit.year), hit.link)
            say("  ".join(filter(None, words)))
        if len(result.hits) < result.total:
            say(f"Showing {len(result.hits)}. See --limit and --format csv.", aside=True)
    return 0


def _cell(value: object) -> str:
    return "；".join(value) if isinstance(value, list) else str(value or "")
