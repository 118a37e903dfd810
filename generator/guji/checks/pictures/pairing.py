"""A PDF against its master: the same leaf and half, upright, unscaled and split. Clause 5.4.2."""

from collections.abc import Iterator, Sequence

from guji.checks.pictures.lookalikes import lookalikes
from guji.checks.pictures.matching import Match
from guji.checks.pictures.measures import inner
from guji.checks.pictures.scan import Master, Scan
from guji.checks.pictures.views import SAME, View, best_view, plain_view
from guji.messages import phrase
from guji.model.findings import Evidence, Finding
from guji.model.published import BOX_SCALE
from guji.rules import pictures as rules
from guji.rules.delivery import PDF_RESOLUTION

_DIFFERENT = 0.58
_CANDIDATES = 4
_CLEAR_INK = 0.008
_SCALE_TOLERANCE = 0.02
_MOST_OF_SHOT = 0.75  # of its width, for a half
_TURNS = {
    "half": phrase("check.turned_half"),
    "left": phrase("check.turned_sideways"),
    "right": phrase("check.turned_sideways"),
    "mirror": phrase("check.mirrored"),
}


def is_stitched(pdf: Scan, master: Scan) -> bool:
    """Whether the PDF is so much larger than its master that it must join several shots."""
    return (
        pdf.facts.width > 1.15 * master.facts.width or pdf.facts.height > 1.15 * master.facts.height
    )


def side_has_ink(master: Scan, side: str) -> bool:
    """Whether that half of a whole shot, or else the whole master, clearly has ink."""
    ink = master.sketch.ink
    if side and not master.name.side and ink.shape[1] > len(ink) * 0.9:
        middle = ink.shape[1] // 2
        ink = ink[:, middle:] if side == "A" else ink[:, :middle]
    return bool(inner(ink).mean() >= _CLEAR_INK)


def find_master(pdf: Scan, masters: Sequence[Scan]) -> tuple[Scan, View] | None:
    """The one of these that the PDF shows."""
    found = []
    for rank, master in enumerate(lookalikes(pdf, masters, _CANDIDATES, 0.15)):
        view = plain_view(pdf, master) if rank else best_view(pdf, master)
        found.append((master, view))
    best = max(found, key=lambda pair: pair[1].score, default=None)
    return best if best and best[1].score >= SAME else None


def check_pair(
    pdf: Scan, master: Master, near: Sequence[Scan], view: View | None = None
) -> tuple[list[Finding], bool]:
    """The findings, and whether the PDF shows another picture, which may yet be found.

    `near` has the masters that might be mistaken for this one. `view` is the pair's, if known.
    """
    own = master.scan
    if own is None:
        return [], False
    if not pdf.has_ink and not _is_unlike_blank(pdf, own):
        return [], False
    view = view or best_view(pdf, own)
    # Sparse leaves in one frame look alike, so a good score must also be the best.
    if SAME <= view.score < 0.98:
        rivals = lookalikes(pdf, [each for each in near if each is not own], 2, 0.35)
        if any(plain_view(pdf, rival).score > view.score + 0.05 for rival in rivals):
            return [], True
    if view.score >= SAME:
        findings = list(_view_findings(pdf, own, view))
        if not findings and not pdf.is_cover:
            master.cuts.append((pdf, view.match))
        return findings, False
    return [], True


def _is_unlike_blank(pdf: Scan, master: Scan) -> bool:
    """Blank paper matches nothing, so it is wrong only where the master plainly has ink."""
    if pdf.is_cover and master.facts.width > pdf.facts.width:
        return False  # the master's marks may be the chart and the ruler
    return side_has_ink(master, pdf.name.side)


def wrong_picture(pdf: Scan, own: Scan | None, masters: Sequence[Scan]) -> Finding:
    """For a PDF that is not plainly its master's picture: say which master's it is, if any."""
    found = find_master(pdf, [each for each in masters if each is not own]) if pdf.has_ink else None
    beside = [own.shown()] if own else []
    if found:
        other, view = found
        side = view.match.side if _is_half_of_shot(other, view.match) else ""
        detail = phrase("check.shows_other_leaf", leaf=f"{other.label}{side}")
        return pdf.finding(
            rules.WRONG_PICTURE, detail, pdf.shown(), *beside, _marked(other, view.match)
        )
    if own is None:
        return pdf.finding(rules.WRONG_PICTURE, phrase("check.shows_no_master"))
    is_faint = pdf.measures.ink < _CLEAR_INK and not _is_unlike_blank(pdf, own)
    is_proven = not is_faint and plain_view(pdf, own).score < _DIFFERENT
    rule = rules.WRONG_PICTURE if is_proven else rules.PICTURE_DOUBTFUL
    return pdf.finding(rule, phrase("check.unlike_master", master=own.label), pdf.shown(), *beside)


def _is_half_of_shot(master: Scan, match: Match) -> bool:
    return not master.name.side and match.right - match.left < _MOST_OF_SHOT


def _marked(master: Scan, match: Match) -> Evidence:
    left, top, right, bottom = (round(min(max(edge, 0), 1) * BOX_SCALE) for edge in match[2:])
    return master.shown(box=(left, top, right, bottom))


def _view_findings(pdf: Scan, master: Scan, view: View) -> Iterator[Finding]:
    match, side = view.match, pdf.name.side
    evidence = (pdf.shown(), _marked(master, match))
    if view.turn:
        yield pdf.finding(rules.TURNED, _TURNS[view.turn], *evidence)
    if abs(view.scale - 1) > _SCALE_TOLERANCE:
        detail = phrase("check.scaled", percent=round(100 * view.scale))
        yield pdf.finding(PDF_RESOLUTION, detail, *evidence)
    if not side:
        return
    if master.name.side and master.name.side != side:
        yield pdf.finding(
            rules.WRONG_HALF, phrase("check.shows_other_leaf", leaf=master.label), *evidence
        )
    elif _is_half_of_shot(master, match):
        if match.side != side:
            detail = phrase("check.shows_other_leaf", leaf=f"{master.label}{match.side}")
            yield pdf.finding(rules.WRONG_HALF, detail, *evidence)
    elif not master.name.side and master.facts.width > master.facts.height:
        yield pdf.finding(rules.UNSPLIT, phrase("check.shows_whole_shot"), *evidence)
