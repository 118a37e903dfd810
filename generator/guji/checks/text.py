"""The job for one volume's text: TXT conventions, gaiji, 版式 XML, and titles on their leaves."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from guji import limits
from guji.checks.outcome import Outcome
from guji.library.shown import NO_SCAN, shown_leaves
from guji.messages import phrase
from guji.model.book import Leaf, Volume
from guji.model.findings import Finding
from guji.model.headings import VolumeContents
from guji.model.published import ShownLeaf
from guji.model.text import GAIJI, searchable_text
from guji.readers.decoding import decode
from guji.readers.files import read_bytes
from guji.readers.txt import STANDARD_MARKERS
from guji.rules import delivery as rules

_FORM = re.compile(r"[()]|[\[［【][=＝][^=＝]{0,200}[=＝][\]］】]")


def check_text(book: str, source: str, volume: Volume, contents: VolumeContents) -> Outcome:
    outcome = Outcome()
    scans = [NO_SCAN for leaf in volume.leaves if leaf.scan]
    for leaf, shown in zip(
        volume.leaves, shown_leaves(book, volume, contents, scans, outcome.findings), strict=True
    ):
        if shown.runs is None:
            continue
        outcome.characters += len(searchable_text(shown.runs))
        found = list(_check_txt(leaf, shown))
        for heading in shown.headings:
            if heading.level > 1 and not heading.length and heading.title:
                place = f"{volume.name}/{leaf.name}"
                detail = phrase("check.title_absent", title=heading.title, place=place)
                found.append(rules.TITLE_ABSENT.at(source, detail, entry=heading.entry))
        outcome.findings += (
            replace(finding, volume=volume.name, leaf=leaf.name) for finding in found
        )
    return outcome


def _check_txt(leaf: Leaf, shown: ShownLeaf) -> Iterator[Finding]:
    if not leaf.txt:
        return
    path = leaf.txt.path
    text = decode(read_bytes(leaf.txt, limits.TEXT_BYTES), path, [])
    markers = (run.text for run in shown.runs or () if run.kind in ("remark", "blank"))
    for found in _FORM.finditer(text):
        token, line = found[0], text.count("\n", 0, found.start()) + 1
        read = next(markers, "") if len(token) > 1 else ""
        if token != f"[={read}=]":
            yield rules.TXT_FORM.at(path, phrase("check.written_as", token=token), line=line)
        elif read not in STANDARD_MARKERS:
            yield rules.TXT_MARKER.at(path, phrase("check.has_marker", token=token), line=line)
    count, rows = text.count(GAIJI), len(leaf.gaiji)
    # One row may serve a gaiji that recurs on its leaf.
    if rows > count or (count and not rows):
        detail = phrase("check.gaiji_count", count=count, rows=rows)
        line = text.count("\n", 0, text.find(GAIJI)) + 1 if count else 0
        yield rules.GAIJI.at(path, detail, line=line, count=abs(count - rows))
