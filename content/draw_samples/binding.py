"""A manuscript as the leaves of a bound volume, named as a camera meets them."""

from pathlib import Path
from typing import NamedTuple

from draw_samples import woodblock
from draw_samples.typeset import BLANK, Heading, typeset
from draw_samples.woodblock import Page

_TEXTS = Path(__file__).with_name("texts")
_SEAL = "烏有齋藏"


class Plan(NamedTuple):
    """What goes into a volume."""

    manuscript: str  # a file of texts/
    title: str  # in the structure
    label: str  # on the cover and in the centre strip
    slip: str = ""  # pasted on the last half-leaf


class Leaf(NamedTuple):
    name: str
    page: Page
    txt: str = BLANK
    headings: tuple[Heading, ...] = ()


def bind(font: Path, plan: Plan) -> list[Leaf]:
    halves = typeset((_TEXTS / plan.manuscript).read_text(encoding="utf-8"))
    leaves = [
        Leaf("0001", woodblock.draw_cover(font, plan.label, plan.label), plan.label),
        Leaf("0002A", woodblock.draw_flyleaf(plan.label)),
    ]
    sheets = list(zip(halves[::2], halves[1::2], strict=True))
    for number, sheet in enumerate(sheets, 1):
        pages = woodblock.fold(woodblock.draw_sheet(font, *sheet, plan.label, number))
        # A sheet's front lies left of the spine, and its back comes with the next shot.
        names = f"{number + 1:04d}B", f"{number + 2:04d}A"
        for name, page, half in zip(names, pages, sheet, strict=True):
            leaves.append(Leaf(name, page, half.txt, tuple(half.headings)))
    woodblock.stamp_seal(font, leaves[2].page, _SEAL, (840, 90))

    shot, last = len(sheets) + 2, leaves[-1]
    flyleaf = Leaf(f"{shot:04d}B", woodblock.draw_flyleaf(plan.title))
    leaves.append(flyleaf)
    if plan.slip:
        woodblock.stamp_seal(font, last.page, _SEAL, (woodblock.FRAME[0] + 25, 1480))
        covered = woodblock.with_slip(font, last.page, plan.slip)
        leaves[-2] = last._replace(page=covered, txt=f"{last.txt}\n{plan.slip}")
        lifted = last._replace(name=f"{shot:04d}aA", headings=())
        leaves += [lifted, flyleaf._replace(name=f"{shot:04d}aB")]
    return [*leaves, Leaf(f"{shot + 1:04d}", woodblock.draw_cover(font, plan.title))]
