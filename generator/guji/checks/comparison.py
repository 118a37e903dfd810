"""A delivery's scans against one another: repeats, odd sizes, PDFs smaller than their masters."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import NamedTuple

from msgspec.structs import replace

from guji.checks.outcome import Outcome
from guji.messages import phrase
from guji.model.findings import Finding
from guji.model.leaf_name import LeafName
from guji.model.source import SourceFile
from guji.rules import delivery as rules

_ODD, _SMALLER = 0.1, 0.9


class ScanFolder(NamedTuple):
    """One volume's masters, or its PDFs and other pictures."""

    book: str
    volume: str
    is_master: bool
    files: Mapping[LeafName, SourceFile]


class ScanComparison:
    """Give it each volume's masters before its PDFs."""

    def __init__(self) -> None:
        self._pictures: dict[tuple[str, bool, str], str] = {}
        self._masters: dict[tuple[str, str, LeafName], int] = {}

    def findings(self, folder: ScanFolder, outcomes: Sequence[Outcome]) -> Iterator[Finding]:
        """The scans' own findings, and those of the comparison."""
        book, volume, masters = folder.book, folder.volume, self._masters
        usual = median([outcome.size[1] for outcome in outcomes if outcome.size] or [0])
        # A 丛书's masters are not split by part, so its usual master stands for each.
        has_none = masters and not any(key[0] == book for key in masters)
        common = median(masters.values()) if has_none else 0
        for (name, file), outcome in zip(folder.files.items(), outcomes, strict=True):
            found = [*outcome.findings, *self._repeat(folder, name, outcome)]
            height = outcome.size[1] if outcome.size else 0
            if folder.is_master and height:
                masters[book, volume, name] = height
            # A cover's master takes in the colour chart, which its PDF is cropped of.
            if height and name != LeafName(1):
                own = masters.get((book, volume, name)) or masters.get((book, volume, name.whole))
                found += _size_findings(file.path, height, usual, own or common)
            yield from (replace(f, book=book, volume=volume, leaf=str(name)) for f in found)

    def _repeat(self, folder: ScanFolder, name: LeafName, outcome: Outcome) -> Iterator[Finding]:
        path = folder.files[name].path
        other = self._pictures.setdefault((folder.book, folder.is_master, outcome.picture), path)
        # The half of a shot that has no slip may well be delivered twice.
        if outcome.picture and other != path and not name.slip:
            yield rules.REPEATED_SCAN.at(path, phrase("check.same_picture", other=other))


def _size_findings(path: str, height: int, usual: float, master: float) -> Iterator[Finding]:
    if height < _SMALLER * master:
        detail = phrase("check.lower_than_master", height=height, master=round(master))
        yield rules.PDF_RESOLUTION.at(path, detail)
    if abs(height - usual) > _ODD * usual:
        yield rules.ODD_SIZE.at(path, phrase("check.odd_height", height=height, usual=round(usual)))
