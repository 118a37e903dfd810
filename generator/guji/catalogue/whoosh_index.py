"""Ranked search of records and contents. This is the only module that knows Whoosh."""

import difflib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from whoosh import analysis, fields, index, qparser, query

from guji.errors import GujiError
from guji.messages import phrase
from guji.model.text import ignored_ranges

# Each field with its other names.
FIELDS = {
    "title": "题名 書名",
    "creator": "责任者 作者 author person",
    "entry": "篇名",
    "book": "所在书",
    "dynasty": "朝代",
    "year": "年",
    "edition": "版本",
    "publisher": "出版者",
    "holder": "收藏单位",
    "class": "分类",
    "series": "丛书",
    "record": "著录",
    "id": "",
    "kind": "",
}
_WEIGHTS = {"title": 6.0, "creator": 4.0, "entry": 1.0, "record": 1.0}
_SIGNS = str.maketrans("（）［］“”　０１２３４５６７８９", '()[]"" 0123456789')
_MALFORMED_YEAR = re.compile(
    r"year:(?!([<>]=?)?\d{1,4}(\)|\s|$)|[\[{](\d{1,4} +)?(TO|to)( +\d{1,4})?[\]}]|\()"
)
Fold = Callable[[str], str]


def _schema() -> Any:
    """Each Chinese character is a token, so a term of several is a phrase."""
    ignored = "".join(f"\\U{first:08x}-\\U{last:08x}" for first, last in ignored_ranges())
    tokens = analysis.RegexTokenizer(f"[0-9A-Za-z]+|[^{ignored}]") | analysis.LowercaseFilter()
    kinds = {name: fields.TEXT(tokens, multitoken_query="phrase") for name in FIELDS}
    exact = {"year": fields.NUMERIC(bits=16, shift_step=0), "id": fields.ID, "kind": fields.ID}
    return fields.Schema(**kinds | exact, shown=fields.STORED)


def write_index(
    folder: Path, documents: Iterable[tuple[Mapping[str, Any], object]], fold: Fold
) -> None:
    """A document is its fields, and the value to give back when it is found."""
    with index.create_in(str(folder), _schema()).writer(limitmb=256) as writer:
        for values, shown in documents:
            # The bar is a token of its own, so no phrase runs from one value into the next.
            own = {
                name: fold(" | ".join(value) if isinstance(value, list) else value)
                for name, value in values.items()
                if value and name != "year"
            }
            writer.add_document(**own, year=values.get("year"), shown=shown)


def parse(text: str, fold: Fold) -> Any:
    parser = qparser.MultifieldParser(list(_WEIGHTS), _schema(), fieldboosts=_WEIGHTS)
    parser.add_plugin(qparser.GtLtPlugin())
    for plugin in (qparser.WildcardPlugin, qparser.EveryPlugin):
        parser.remove_plugin_class(plugin)
    text = "".join(_with_field_names(fold(text.translate(_SIGNS)), fold))
    if _MALFORMED_YEAR.search(text):
        raise GujiError(phrase("find.query.year"))
    has_open_bracket = text.count("(") != text.count(")") or text.count("[") != text.count("]")
    has_open_quote = text.count('"') % 2 == 1
    if has_open_bracket or has_open_quote:
        raise GujiError(phrase("find.query.unclosed", query=text))
    try:
        parsed = parser.parse(text)
    except (qparser.QueryParserError, query.QueryError, ValueError) as error:
        raise GujiError(phrase("find.query.unreadable", error=error)) from error
    if parsed is query.NullQuery or getattr(parsed, "error", None):
        raise GujiError(phrase("find.query.empty"))
    return parsed


def _with_field_names(text: str, fold: Fold) -> Iterator[str]:
    """Whoosh would take a mistyped field for text, and find nothing."""
    known = {fold(other): name for name, rest in FIELDS.items() for other in [name, *rest.split()]}
    for piece in re.split(r'("[^"]*"|(?<![^\s(])\w+[:：])', text):
        if not re.fullmatch(r"\w+[:：]", piece):
            yield piece
        elif (name := piece[:-1].lower()) in known:
            yield f"{known[name]}:"
        elif name.isascii():
            nearest = known[difflib.get_close_matches(name, known, n=1, cutoff=0)[0]]
            raise GujiError(phrase("find.query.no_field", name=name, nearest=nearest))
        else:
            yield f"{name}："  # as in the title 周易註：十卷


def ranked(folder: Path, parsed: Any, limit: int | None) -> tuple[int, list[tuple[float, Any]]]:
    """The number of documents found, and the best of them with their scores."""
    with index.open_dir(str(folder)).searcher() as searcher:
        # With a limit, Whoosh skips blocks by score and only estimates the total.
        results = searcher.search(parsed, limit=None)
        return len(results), [(hit.score, hit["shown"]) for hit in results[:limit]]
