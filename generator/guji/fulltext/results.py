"""From positions to hits with their place and context, in the order asked for."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import Literal, NamedTuple

import numpy as np
from msgspec import Struct

from guji.fulltext.format import NameRow
from guji.fulltext.index import Index, SegmentIndex
from guji.fulltext.matching import Matcher, Matches
from guji.fulltext.query import parse_query
from guji.fulltext.scope import Scope
from guji.model.addresses import leaf_link

Order = Literal["book", "date", "left", "right"]
CONTEXT = 20
SORT_CONTEXT = 8
NAMES_LISTED = 100


class SearchHit(Struct, frozen=True, gc=False):
    """One occurrence in the text. `offset` counts searchable characters on its leaf."""

    book: str
    volume: str
    leaf: str
    left: str
    match: str
    right: str
    note: bool
    title: str
    section: str
    offset: int
    link: str


class FormCount(Struct, frozen=True):
    """How often the query is written in one way, and whether those hits are in the total."""

    form: str
    count: int
    on: bool


class BookCount(Struct, frozen=True):
    book: str
    title: str
    count: int


class SearchResult(Struct, frozen=True):
    """`total` counts every hit, even where `hits` is one page of them."""

    total: int
    hits: list[SearchHit]
    forms: list[FormCount]
    books: list[BookCount]
    names_total: int  # occurrences in titles, people and contents entries
    names: list[NameRow]


class _Group(NamedTuple):
    """The matches that begin in one chunk."""

    segment: SegmentIndex
    chunk: int
    matches: Matches


def search_index(
    index: Index,
    query: str,
    *,
    exact: bool = False,
    scope: Scope | None = None,
    without: Collection[str] = (),
    order: Order = "book",
    offset: int = 0,
    limit: int | None = None,
) -> SearchResult:
    clauses, scope = parse_query(query, index.searchable), scope or Scope()
    scope.check(index)
    groups: list[_Group] = []
    forms: Counter[str] = Counter()
    names: dict[str, list[tuple[SegmentIndex, int]]] = {"record": [], "contents": []}
    for segment in index.segments:
        if not any(map(scope.covers, segment.books)):
            continue
        matcher, spans = Matcher(index, segment, clauses, exact), scope.text_spans(segment)
        matches = matcher.matches(spans, without)
        forms += _count_forms(matcher, matches)
        if without:
            everything = _count_forms(matcher, matcher.matches(spans))
            forms.update({form: everything[form] for form in set(without)})
        groups += _by_chunk(segment, matches)
        for kind in ("record", "contents"):
            found = matcher.matches(scope.name_spans(segment, kind), without)
            names[kind] += ((segment, position) for position in found.starts.tolist())
    counts: Counter[tuple[str, str]] = Counter()
    for group in groups:
        book = group.segment.owners[group.chunk][0]
        counts[book.id, book.title] += len(group.matches.starts)
    rows = names["record"] + names["contents"]
    return SearchResult(
        total=counts.total(),
        hits=_page(groups, order, offset, limit),
        forms=[
            FormCount(form=form, count=count, on=form not in without)
            for form, count in sorted(forms.items(), key=lambda item: (-item[1], item[0]))
        ],
        books=[BookCount(*book, count) for book, count in counts.items()],
        names_total=len(rows),
        names=list(islice(_names(rows), NAMES_LISTED)),
    )


def _count_forms(matcher: Matcher, matches: Matches) -> Counter[str]:
    return +Counter(dict(zip(matcher.forms, np.bincount(matches.forms).tolist(), strict=False)))


def _by_chunk(segment: SegmentIndex, matches: Matches) -> Iterator[_Group]:
    starts = np.array(segment.starts[0][:-1] + segment.starts[1][:-1])
    chunks = (np.searchsorted(starts, matches.starts, side="right") - 1) % (len(starts) // 2)
    order = np.argsort(chunks, kind="stable")
    numbers, firsts = np.unique(chunks[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, firsts[1:]), strict=False):
        yield _Group(segment, number, matches.where(members))


def _names(places: list[tuple[SegmentIndex, int]]) -> Iterator[NameRow]:
    """The names that these positions lie in, each once."""
    last = None
    for segment, position in places:
        number = bisect_right(segment.starts[0], position) - 1
        chunk = segment.chunk(number)
        place = chunk.streams.places[0][position - segment.starts[0][number]]
        row = int(np.searchsorted(chunk.streams.leaves, place)) - 1
        if last != (segment, number, row):
            yield chunk.data.names[row]
        last = (segment, number, row)


def _page(groups: list[_Group], order: Order, offset: int, limit: int | None) -> list[SearchHit]:
    if limit == 0:
        return []
    if order == "date":
        groups = sorted(groups, key=lambda g: g.segment.owners[g.chunk][0].year or 10_000)
    hits: Iterator[SearchHit]
    if order in ("left", "right"):

        def beside(hit: SearchHit) -> str:
            return (hit.left[::-1] if order == "left" else hit.right)[:SORT_CONTEXT]

        hits = iter(sorted(chain.from_iterable(map(_resolve, groups)), key=beside))
    else:
        skipped = 0
        while skipped < len(groups) and offset >= len(groups[skipped].matches.starts):
            offset -= len(groups[skipped].matches.starts)
            skipped += 1
        hits = chain.from_iterable(map(_resolve, groups[skipped:]))
    return list(islice(hits, offset, None if limit is None else offset + limit))


def _resolve(group: _Group) -> Iterator[SearchHit]:
    """A chunk's hits in reading order, notes where they stand."""
    segment, number, matches = group
    book, volume = segment.owners[number]
    chunk = segment.chunk(number)
    streams, in_note = chunk.streams, matches.starts >= segment.starts[1][0]
    places = np.empty(len(in_note), np.int64)
    for stream, chosen in enumerate((~in_note, in_note)):
        places[chosen] = streams.places[stream][
            matches.starts[chosen] - segment.starts[stream][number]
        ]
    leaves = np.searchsorted(streams.leaves, places) - 1
    offsets = np.searchsorted(streams.counted, places) - np.searchsorted(
        streams.counted, streams.leaves[leaves]
    )
    columns = np.stack((matches.starts, matches.lengths, in_note, leaves, offsets), axis=1)
    for start, length, stream, at, offset in columns[np.argsort(places)].tolist():
        leaf = chunk.data.leaves[at]
        left = segment.text(stream, start - CONTEXT, start).rpartition("\0")[2]
        rest = segment.text(stream, start, start + length + CONTEXT).partition("\0")[0]
        section = next((h[2] for h in reversed(leaf.headings) if h[0] <= offset), leaf.trail)
        link = leaf_link(book.id, volume.name, leaf.name, f"mark={offset},{length}")
        yield SearchHit(
            book=book.id,
            volume=volume.name,
            leaf=leaf.name,
            left=left,
            match=rest[:length],
            right=rest[length:],
            note=bool(stream),
            title=book.title,
            section=section,
            offset=offset,
            link=link,
        )
