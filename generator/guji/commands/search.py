"""`guji search`: the same full-text search as the site's page, over the same index."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Sequence
from itertools import chain
from pathlib import Path
from typing import Literal, get_args

from guji.commands.options import add_site
from guji.commands.printing import print_csv, print_json, say
from guji.config import SITE, PathLike
from guji.errors import GujiError
from guji.fulltext.index import Index
from guji.fulltext.results import Order, SearchResult, search_index
from guji.fulltext.scope import Scope
from guji.model.leaf_name import short_leaf_name
from guji.readers.delivery_xml import volume_name

Within = Literal["both", "main", "notes"]
CSV_COLUMNS = (
    "book",
    "title",
    "section",
    "volume",
    "leaf",
    "left",
    "match",
    "right",
    "note",
    "link",
)
_TEXT_HITS = 20
_TEXT_NAMES = 10
_TEXT_CONTEXT = 12


def search(
    query: str,
    site: PathLike = SITE,
    *,
    exact: bool = False,
    books: Sequence[str] = (),
    subject: str = "",
    volume: str = "",
    entry: int | None = None,
    within: Within = "both",
    without: Collection[str] = (),
    sort: Order = "book",
    offset: int = 0,
    limit: int | None = None,
) -> SearchResult:
    """Search a built site. `total` counts every hit, whatever `offset` and `limit` are."""
    if offset < 0 or (limit or 0) < 0:
        raise GujiError("--offset and --limit cannot be negative.")
    return search_index(
        Index(Path(site)),
        query,
        exact=exact,
        scope=Scope(tuple(books), subject, volume_name(volume), entry, within),
        without=without,
        order=sort,
        offset=offset,
        limit=limit,
    )


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "query",
        nargs="+",
        metavar="QUERY",
        help="天下; 天下 OR 四海; 白?非馬; 天下 NEAR/5 太平",
    )
    add_site(parser)
    add("--exact", action="store_true", help="only the forms typed, no variants")
    add("--format", choices=("text", "json", "csv"), default="text")
    add("--book", action="append", default=[], metavar="ID", help="a book or 丛书; may be repeated")
    add("--class", dest="subject", default="", metavar="CLASS", help='such as "史部 編年類"')
    add("--volume", default="", metavar="NAME", help="a volume of the one --book")
    add("--entry", type=int, metavar="N", help="the N-th contents entry of the one --book")
    add("--in", dest="within", choices=get_args(Within), default="both")
    add("--without", action="append", default=[], metavar="FORM", help="leave out a written form")
    add("--sort", choices=get_args(Order), default="book")
    add("--offset", type=int, default=0, metavar="N", help="hits to skip")
    add(
        "--limit",
        type=int,
        metavar="N",
        help=f"hits to print (default: {_TEXT_HITS} as text, else all)",
    )


def run(args: Namespace) -> int:
    result = search(
        " ".join(args.query),
        args.site,
        exact=args.exact,
        books=args.book,
        subject=args.subject,
        volume=args.volume,
        entry=args.entry,
        within=args.within,
        without=args.without,
        sort=args.sort,
        offset=args.offset,
        limit=_TEXT_HITS if args.limit is None and args.format == "text" else args.limit,
    )
    if args.format == "json":
        print_json(result)
    elif args.format == "csv":
        rows = ([str(getattr(hit, column)) for column in CSV_COLUMNS] for hit in result.hits)
        print_csv(chain([CSV_COLUMNS], rows))
    else:
        _print_text(result)
    return 0


def _print_text(result: SearchResult) -> None:
    for name in result.names[:_TEXT_NAMES]:
        where = "/".join(filter(None, (name.book, name.volume, name.leaf)))
        say(f"{name.kind}: {name.text}  {where}")
    if len(result.names) > _TEXT_NAMES:
        say(f"… {result.names_total} occurrences in names in all")
    forms = ", ".join(f"{f.form} {f.count}{'' if f.on else ' (off)'}" for f in result.forms)
    say(f"Total: {result.total}{forms and f' ({forms})'}")
    for hit in result.hits:
        left = hit.left[-_TEXT_CONTEXT:].rjust(_TEXT_CONTEXT, "　")
        right = hit.right[:_TEXT_CONTEXT].ljust(_TEXT_CONTEXT, "　")
        place = f"册{short_leaf_name(hit.volume)} 叶{short_leaf_name(hit.leaf)}"
        source = " ".join(filter(None, (hit.title, hit.section, place)))
        say(f"{left}【{hit.match}】{right} {'注' if hit.note else '　'} {source}")
    if len(result.hits) < result.total:
        say(f"Showing {len(result.hits)}. See --limit, --offset and --format csv.", aside=True)
