"""Which master each PDF of a 丛书's part comes from. Their names do not say (8.4, 10.2.2)."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from guji.checks.pictures.lookalikes import MOST_CONSIDERED
from guji.checks.pictures.pairing import find_master, side_has_ink
from guji.checks.pictures.scan import Master, Scan
from guji.checks.pictures.views import CERTAIN, View, plain_view
from guji.model.leaf_name import LeafName

_VOTERS = 3  # leaves on each side that say where one between them belongs


def scans_near(masters: Sequence[Master], number: int) -> list[Scan]:
    start = max(0, number - MOST_CONSIDERED // 2)
    return [master.scan for master in masters[start : start + MOST_CONSIDERED] if master.scan]


class MasterSequence:
    """A 丛书's masters in order, with the place that its parts have reached."""

    def __init__(self, masters: Sequence[Master]) -> None:
        self._masters = masters
        self._by_scan = {master.scan: master for master in masters}
        self._shots: list[list[Master]] = []  # one whole shot, or its two halves
        self._shot_of: dict[Master, int] = {}
        for before, master in zip([None, *masters], masters, strict=False):
            shot = (master.volume, master.name.whole)
            if before is None or shot != (before.volume, before.name.whole):
                self._shots.append([])
            self._shots[-1].append(master)
            self._shot_of[master] = len(self._shots) - 1
        self._next_shot = 0

    def place(
        self, pdfs: dict[LeafName, Scan | None]
    ) -> dict[LeafName, tuple[Master | None, View | None]]:
        """For each PDF of one volume, the master it should show, and the view if it does."""
        names = list(pdfs)
        own_shots = {shot: at for at, shot in enumerate(sorted({name.whole for name in names}))}
        # A part that begins with a left half begins in the shot where the last one ended.
        usual = self._next_shot - (names[0].side == "B" and self._next_shot > 0)
        found: dict[LeafName, tuple[Master, View]] = {}
        offset = usual
        for name, pdf in pdfs.items():
            if pdf and pdf.has_ink and (hit := self._search(pdf, own_shots[name.whole] + offset)):
                found[name] = hit
                offset = self._shot_of[hit[0]] - own_shots[name.whole]
        in_order = self._in_order(found)
        offsets = {name: self._shot_of[found[name][0]] - own_shots[name.whole] for name in in_order}
        placed: dict[LeafName, tuple[Master | None, View | None]] = {}
        for name, pdf in pdfs.items():
            # Each part may be given a copy of its volume's cover.
            if name in offsets or (name in found and pdf and pdf.is_cover):
                placed[name] = found[name]
                continue
            at = bisect_left(in_order, name)
            votes = Counter(offsets[each] for each in in_order[max(0, at - _VOTERS) : at + _VOTERS])
            choices = [offset for offset, _ in votes.most_common()] or [usual]
            masters = [self._master(own_shots[name.whole] + each, name.side) for each in choices]
            if pdf and not pdf.has_ink:
                masters.sort(key=lambda m: not m or not m.scan or side_has_ink(m.scan, name.side))
            placed[name] = (masters[0], None)
        reached = [self._shot_of[master] for master, _ in placed.values() if master]
        self._next_shot = max(reached, default=self._next_shot - 1) + 1
        return placed

    def _master(self, shot: int, side: str) -> Master | None:
        if not 0 <= shot < len(self._shots):
            return None
        halves = self._shots[shot]
        return next((master for master in halves if master.name.side == side), halves[0])

    def _search(self, pdf: Scan, shot: int) -> tuple[Master, View] | None:
        expected = self._master(min(max(shot, 0), len(self._shots) - 1), pdf.name.side)
        assert expected
        view = plain_view(pdf, expected.scan) if expected.scan else None
        if view and view.score >= CERTAIN:
            return expected, view
        hit = find_master(pdf, scans_near(self._masters, expected.number))
        if hit is None and len(self._masters) > MOST_CONSIDERED // 2:
            # Parts that are numbered out of order mostly begin with a volume.
            openings = [m.scan for m in self._masters if m.scan and m.name.shot <= 3]
            hit = find_master(pdf, openings[: 4 * MOST_CONSIDERED])
        return (self._by_scan[hit[0]], hit[1]) if hit else None

    def _in_order(self, found: dict[LeafName, tuple[Master, View]]) -> list[LeafName]:
        """The most PDFs whose masters follow one another as their own names do."""
        ends: list[tuple[int, str]] = []
        chains: list[tuple[LeafName, ...]] = []  # the best of each length
        for name, (master, _) in found.items():
            key = (self._shot_of[master], name.side)
            length = bisect_left(ends, key)
            if ends[length : length + 1] != [key]:
                ends[length : length + 1] = [key]
                chains[length : length + 1] = [(*(chains[length - 1] if length else ()), name)]
        return list(chains[-1]) if chains else []
