"""Contents entries against the text: does each title stand on the leaf that its entry names?"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

from rapidfuzz.fuzz import partial_ratio

from guji.checks.script import listed, simplified_in
from guji.messages import phrase
from guji.model.findings import Finding
from guji.model.published import Heading, ShownLeaf
from guji.model.text import searchable, searchable_text
from guji.rules import delivery as rules
from guji.variants.table import fold

_OWN_CONTENTS = re.compile("(目[錄録次]|[總总]目)[^卷]{0,3}(卷.{0,3})?$")
_TWO_NUMERALS = re.compile("[一二三四五六七八九十百]{2}")
_SURE_LENGTH = 3  # a shorter title, such as 序 or 雜詩, heads many pieces
_MISREAD = 70  # percent alike: the title may be there, with a character changed
_NEAR_LEAVES = 2
_MOST_PLACES = 20
_LISTED_TITLES = 3
_LISTING_LINES, _LISTING_LINE_LENGTH = 6, 10


class Unplaced(NamedTuple):
    """An entry whose title heads nothing in its own volume."""

    heading: Heading
    leaf: str


class _Place(NamedTuple):
    leaf: int
    begins_line: bool
    ends_leaf: bool


class VolumeText:
    """A volume's text with variants levelled, in which to look for titles."""

    def __init__(self, leaves: Sequence[ShownLeaf]) -> None:
        self.leaves = leaves
        self.lines = [_lines(leaf) for leaf in leaves]
        all_lines = [line for lines in self.lines for line in lines]
        self._text = "".join(all_lines)
        self._line_starts = {0, *accumulate(map(len, all_lines))}
        self._leaf_starts = [0, *accumulate(sum(map(len, lines)) for lines in self.lines)]

    def places(self, title: str) -> list[_Place]:
        """Where a levelled title begins."""
        places: list[_Place] = []
        at = self._text.find(title)
        while at >= 0 and len(places) < _MOST_PLACES:
            leaf = bisect_right(self._leaf_starts, at) - 1
            ends_leaf = self._leaf_starts[leaf + 1] - at <= len(self.lines[leaf][-1])
            end = at + len(title)
            # 卷四十 is not in 卷四十九.
            if end in self._line_starts or not _TWO_NUMERALS.match(self._text, end - 1):
                places.append(_Place(leaf, at in self._line_starts, ends_leaf))
            at = self._text.find(title, at + 1)
        return places

    def has(self, leaf: int, title: str) -> bool:
        """Whether the title begins on the leaf; it may run on to the next."""
        start, end = self._leaf_starts[leaf : leaf + 2]
        return self._text.find(title, start, end + len(title) - 1) >= 0


def _lines(leaf: ShownLeaf) -> list[str]:
    text = "".join(run.text for run in leaf.runs or () if run.kind == "text")
    return [line for each in text.split("\n") if (line := fold(searchable(each)))]


def levelled(title: str) -> str:
    """Without what a cataloguer adds in brackets."""
    return fold(searchable(re.split("[（(：]", title)[0]) or searchable(title))


def _is_on_leaf(heading: Heading, leaf: int, text: VolumeText) -> bool:
    # A book's title and a chapter's, joined by a space (6.4.3(4)), stand apart on the leaf.
    pieces = [levelled(piece) for piece in heading.title.split()]
    if heading.length or any(text.has(leaf, piece) for piece in pieces if piece):
        return True
    # A note may interrupt a title, as in 長信（一作春）宮.
    runs = (run for each in text.leaves[leaf : leaf + 2] for run in each.runs or ())
    main_text = fold(searchable_text(run for run in runs if not run.note))
    own_length = len(searchable_text(r for r in text.leaves[leaf].runs or () if not r.note))
    return 0 <= main_text.find(levelled(heading.title)) < own_length


class ContentsCheck:
    def __init__(self, source: str, volume: str, leaves: Sequence[ShownLeaf]) -> None:
        self._source, self._volume = source, volume
        self._text = VolumeText(leaves)
        self._headings = [(at, each) for at, leaf in enumerate(leaves) for each in leaf.headings]
        self._named: dict[str, set[int]] = {}  # the leaves that entries of each title name
        for at, heading in self._headings:
            self._named.setdefault(levelled(heading.title), set()).add(at)
        self._listings = self._find_listings()
        self.unplaced: list[Unplaced] = []

    def findings(self) -> Iterator[Finding]:
        for at, heading in self._headings:
            leaf = self._text.leaves[at]
            if leaf.runs is None or not levelled(heading.title):
                continue
            yield from self._script_findings(heading, leaf)
            # The first entry is the book's title, and 正文 is the cataloguer's word (6.4.1(4)).
            if heading.level > 1 and not heading.title.endswith("正文"):
                yield from self._place_findings(heading, at)

    def _find_listings(self) -> set[int]:
        """The leaves of the book's own 目錄, which repeat the titles of other leaves."""
        text = self._text
        listings: set[int] = set()
        ends = [*(at for at, _ in islice(self._headings, 1, None)), len(text.leaves)]
        for (at, heading), end in zip(self._headings, ends, strict=False):
            if heading.level > 1 and _OWN_CONTENTS.search(heading.title):
                listings.update([at, *range(at, end)])
        repeats: Counter[int] = Counter()
        for title, named in self._named.items():
            if len(title) > 1 and any(text.has(at, title) for at in named):
                repeats.update({place.leaf for place in text.places(title)} - named)
        return listings | {at for at, count in repeats.items() if count >= _LISTED_TITLES}

    def _is_like_listing(self, at: int) -> bool:
        lines = self._text.lines[at]
        are_short = sum(map(len, lines)) <= _LISTING_LINE_LENGTH * len(lines)
        return len(lines) >= _LISTING_LINES and are_short

    def _script_findings(self, heading: Heading, leaf: ShownLeaf) -> Iterator[Finding]:
        printed = "".join(run.text for run in leaf.runs or ())
        if found := [each for each in simplified_in(heading.title) if each not in printed]:
            fault = phrase("check.has_simplified", characters=listed(found))
            detail = phrase("check.entry", title=heading.title, fault=fault)
            yield rules.TITLE_SIMPLIFIED.at(
                self._source, detail, leaf=leaf.name, entry=heading.entry
            )

    def _place_findings(self, heading: Heading, at: int) -> Iterator[Finding]:
        text, title = self._text, levelled(heading.title)
        is_there = _is_on_leaf(heading, at, text)
        names_listing = at in self._listings and not _OWN_CONTENTS.search(heading.title)
        if is_there and not names_listing:
            return
        taken = self._named[title] | self._listings
        places = [place for place in text.places(title) if place.leaf not in taken]
        heads = [place for place in places if place.begins_line]
        near = [place for place in places if abs(place.leaf - at) <= _NEAR_LEAVES]
        likely = heads if len(title) >= _SURE_LENGTH else [p for p in heads if p in near]
        if not is_there and len(title) >= _SURE_LENGTH:
            likely = likely or near
        leaf = text.leaves[at].name
        if not likely:
            if not is_there:
                self.unplaced.append(Unplaced(heading, leaf))
            return
        best = min(likely, key=lambda place: abs(place.leaf - at))
        is_proven = not is_there and heads == [best] and self._is_proof(title, at, best)
        rule = rules.TITLE_ELSEWHERE if is_proven else rules.TITLE_DOUBTFUL
        detail = phrase(
            "check.title_elsewhere",
            title=heading.title,
            named=f"{self._volume}/{leaf}",
            found=f"{self._volume}/{text.leaves[best.leaf].name}",
        )
        yield rule.at(self._source, detail, leaf=leaf, entry=heading.entry)

    def _is_proof(self, title: str, named: int, found: _Place) -> bool:
        """Whether nothing innocent explains a title that heads only another leaf."""
        runs = self._text.leaves[named].runs or ()
        is_partly_untranscribed = any(run.kind == "remark" for run in runs)
        may_be_misread = partial_ratio(title, "".join(self._text.lines[named])) >= _MISREAD
        may_close_chapter = found.ends_leaf and found.leaf > named
        return len(title) >= _SURE_LENGTH and not (
            is_partly_untranscribed
            or may_be_misread
            or may_close_chapter
            or self._is_like_listing(found.leaf)
        )
