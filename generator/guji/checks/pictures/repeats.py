"""A leaf that was delivered twice, as the same picture or shot again. Clause 5.3.4(1)."""

from collections import deque
from collections.abc import Iterator

from guji.checks.pictures.lookalikes import MOST_CONSIDERED, lookalikes
from guji.checks.pictures.scan import Scan
from guji.checks.pictures.views import View, best_view, plain_view
from guji.messages import phrase
from guji.model.book import ScanSource
from guji.model.findings import Evidence, Finding
from guji.model.source import SourceFile
from guji.rules import pictures as rules
from guji.rules.delivery import REPEATED_SCAN

_CANDIDATES = 2
_ALIKE_SIGNATURES, _TWIN_SIGNATURES = 0.38, 0.65
# Leaves with less are empty frames or covers, which one block or one binder makes alike.
_LEAST_INK = 0.006
_SAME_LEAF, _MOST_UNEXPLAINED = 0.8, 0.5


class Repeats:
    """Give it one book's masters, or its PDFs, in order."""

    def __init__(self) -> None:
        self._by_digest: dict[str, SourceFile] = {}
        self._recent: deque[Scan] = deque(maxlen=MOST_CONSIDERED)

    def check(self, scan: Scan, *, exact_only: bool = False) -> Iterator[Finding]:
        first = self._by_digest.setdefault(scan.facts.digest, scan.file)
        # The half of a shot that has no slip may well be delivered twice.
        if scan.facts.digest and first != scan.file and not scan.name.slip:
            detail = phrase("check.same_picture", other=first.path)
            yield scan.finding(REPEATED_SCAN, detail, scan.shown(), Evidence(ScanSource(first)))
            return
        if exact_only or scan.measures.ink < _LEAST_INK or scan.measures.chart:
            return
        others = [other for other in self._recent if not _are_meant_alike(scan, other)]
        self._recent.append(scan)
        twins = lookalikes(scan, others, 1, _TWIN_SIGNATURES)
        for other in lookalikes(scan, others, _CANDIDATES, _ALIKE_SIGNATURES):
            # Trying turns and scales is slow, so it is kept for a nearly equal signature.
            view = best_view(scan, other) if other in twins else plain_view(scan, other)
            if _is_same_leaf(view):
                detail = phrase("check.same_leaf", other=other.label)
                yield scan.finding(rules.SHOT_TWICE, detail, scan.shown(), other.shown())
                return


def _are_meant_alike(scan: Scan, other: Scan) -> bool:
    """The shots of one leaf with and without its slip, and the covers of one book."""
    is_same_shot = (scan.volume, scan.name.shot) == (other.volume, other.name.shot)
    is_second_shot = is_same_shot and scan.name.slip != other.name.slip
    return is_second_shot or (scan.is_cover and other.is_cover)


def _is_same_leaf(view: View) -> bool:
    """Leaves that share all but a few characters agree well, but not everywhere."""
    return view.score >= _SAME_LEAF and view.match.unexplained <= _MOST_UNEXPLAINED
