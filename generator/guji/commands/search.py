"""`guji search`: the same full-text search as the site's page, over the same index."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, Literal, get_args

from guji.commands.options import add_site
from guji.commands.printing import print_csv, print_json, say, words
from guji.config import SITE, PathLike
from guji.errors import GujiError
from guji.fulltext.format import NameRow
from guji.fulltext.index import Index
from guji.fulltext.results import FormCount, Order, SearchHit, SearchResult, search_index
from guji.fulltext.scope import Scope
from guji.messages import Phrase, phrase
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
        raise GujiError(phrase("search.negative_page"))
    return search_index(
        Index(Path(site)),
        query,
        exact=exact,
        scope=Scope(
            books=tuple(books),
            subject=subject,
            volume=volume_name(volume),
            entry=entry,
            within=within,
        ),
        without=without,
        order=sort,
        offset=offset,
        limit=limit,
    )


def add_arguments(parser: ArgumentParser) -> None:
    def add(name: str, explanation: Phrase, **options: Any) -> None:
        parser.add_argument(name, help=words(explanation), **options)

    add("query", phrase("search.help.query"), nargs="+", metavar="QUERY")
    add_site(parser)
    add("--exact", phrase("search.help.exact"), action="store_true")
    add("--format", phrase("search.help.format"), choices=("text", "json", "csv"), default="text")
    add("--book", phrase("search.help.book"), action="append", default=[], metavar="ID")
    add("--class", phrase("search.help.subject"), dest="subject", default="", metavar="CLASS")
    add("--volume", phrase("search.help.volume"), default="", metavar="NAME")
    add("--entry", phrase("search.help.entry"), type=int, metavar="N")
    add(
        "--in",
        phrase("search.help.within"),
        dest="within",
        choices=get_args(Within),
        default="both",
    )
    add("--without", phrase("search.help.without"), action="append", default=[], metavar="FORM")
    add("--sort", phrase("search.help.sort"), choices=get_args(Order), default="book")
    add("--offset", phrase("search.help.offset"), type=int, default=0, metavar="N")
    add("--limit", phrase("search.help.limit", count=_TEXT_HITS), type=int, metavar="N")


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
        say(_name_line(name))
    if len(result.names) > _TEXT_NAMES:
        say(phrase("search.names_total", count=result.names_total))
    if result.forms:
        forms = tuple(map(_form_count, result.forms))
        say(phrase("search.total_by_form", total=result.total, forms=forms))
    else:
        say(phrase("search.total", total=result.total))
    for hit in result.hits:
        say(_hit_line(hit))
    if len(result.hits) < result.total:
        say(phrase("search.showing", count=len(result.hits)), aside=True)


def _name_line(name: NameRow) -> Phrase:
    place = "/".join(filter(None, (name.book, name.volume, name.leaf)))
    if name.kind == "title":
        return phrase("search.name.title", text=name.text, place=place)
    if name.kind == "person":
        return phrase("search.name.person", text=name.text, place=place)
    return phrase("search.name.entry", text=name.text, place=place)


def _form_count(form: FormCount) -> Phrase | str:
    if form.on:
        return f"{form.form} {form.count}"
    return phrase("search.form_off", form=form.form, count=form.count)


def _hit_line(hit: SearchHit) -> str:
    left = hit.left[-_TEXT_CONTEXT:].rjust(_TEXT_CONTEXT, "　")
    right = hit.right[:_TEXT_CONTEXT].ljust(_TEXT_CONTEXT, "　")
    sign = words(phrase("search.note_sign")) if hit.note else "　"
    volume, leaf = short_leaf_name(hit.volume), short_leaf_name(hit.leaf)
    place = phrase("search.place", volume=volume, leaf=leaf)
    source = " ".join(filter(None, (hit.title, hit.section, words(place))))
    return f"{left}【{hit.match}】{right} {sign} {source}"
