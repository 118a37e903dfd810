"""A PDF's text layer against its TXT: characters, order and notes. Clauses 7.1, 9.3.2(4), 9.4."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise

from rapidfuzz.distance import LCSseq

from guji.images.align import align_boxes
from guji.messages import phrase
from guji.model.findings import Finding
from guji.model.published import Box, TextLayer
from guji.model.text import Run, searchable, searchable_text
from guji.rules import delivery as rules
from guji.variants.sources import duplicates

_QUOTED = 40
_LEAST_MOVED = 2
_LEAST_SCRAMBLED, _MOST_ADJACENT = 30, 0.5
_LEAST_NOTES = 4


def plain_text(runs: Sequence[Run]) -> str:
    """With one code for each character: a PDF's font may give 一 the code of its radical."""
    return searchable_text(runs).translate(_single_codes())


@cache
def _single_codes() -> dict[int, str]:
    return {ord(second): character for second, character in duplicates().items()}


def check_layer_text(
    pdf: str, txt: str, runs: Sequence[Run], layer: TextLayer | None, leaves: Mapping[str, str]
) -> Iterator[Finding]:
    """`pdf` and `txt` are paths. `leaves` gives the leaf of each text in the volume."""
    wanted, hidden = plain_text(runs), plain_text(layer.runs if layer else ())
    if layer is None or not hidden:
        if wanted:
            yield rules.PDF_LAYER.at(pdf, phrase("check.no_text_layer"))
        return
    set_aside = Counter(searchable(layer.set_aside))
    lacking = "".join((Counter(wanted) - Counter(hidden) - set_aside).elements())
    extra = "".join((Counter(hidden) - Counter(wanted)).elements())
    if count := max(len(lacking), len(extra)):
        rate = f"{count}/{len(wanted)}, {1000 * count / max(1, len(wanted)):.1f}‰"
        detail = phrase("check.texts_differ", txt=lacking[:_QUOTED], pdf=extra[:_QUOTED], rate=rate)
        if other := leaves.get("".join(sorted(hidden))):
            detail = phrase("check.layer_is_text_of", leaf=other)
        elif not wanted:
            detail = phrase("check.only_layer_has_text", count=count)
        yield rules.PDF_TEXT.at(pdf, detail, count=count)
    if count <= len(wanted) / 5 and layer.boxes:
        yield from _check_order(txt, runs, layer)
        yield from _check_notes(txt, runs, layer)


def _check_order(txt: str, runs: Sequence[Run], layer: TextLayer) -> Iterator[Finding]:
    """The layer's order is guji's reading of its boxes, so a difference alone proves nothing."""
    wanted, hidden, boxes = plain_text(runs), plain_text(layer.runs), layer.boxes
    shared = (Counter(wanted) & Counter(hidden)).total()
    moved = shared - LCSseq.similarity(wanted, hidden)
    if moved < _LEAST_MOVED or _reads_in_columns(align_boxes(searchable_text(runs), layer)):
        return
    at = next(
        at for at, (ours, theirs) in enumerate(zip(wanted, hidden, strict=False)) if ours != theirs
    )
    start = max(0, at - 2)
    detail = phrase(
        "check.order_differs", count=moved, txt=wanted[start : at + 10], pdf=hidden[start : at + 10]
    )
    is_scrambled = (
        moved >= _LEAST_SCRAMBLED and _adjacent_share(wanted, hidden, boxes) < _MOST_ADJACENT
    )
    rule = rules.TXT_SCRAMBLED if is_scrambled else rules.TXT_ORDER
    yield rule.at(txt, detail, count=moved)


def _reads_in_columns(boxes: Sequence[Box | None]) -> bool:
    """Whether each step goes down, to the left, or on to a lower tier: another good order."""
    if boxes.count(None) > len(boxes) / 5:
        return False
    lowest = 0
    for (left, top, right, bottom), after in pairwise(filter(None, boxes)):
        width, lowest = right - left, max(lowest, (top + bottom) // 2)
        across = (after[0] + after[2] - left - right) / 2
        goes_down = after[1] > top and across < 1.5 * width
        if not (goes_down or across < -width / 2 or after[1] > lowest):
            return False
    return True


def _adjacent_share(wanted: str, hidden: str, boxes: Sequence[Box]) -> float:
    """How many of the TXT's pairs of characters stand side by side, in any direction."""
    places: dict[str, list[Box]] = defaultdict(list)
    for character, box in zip(hidden, boxes, strict=False):
        places[character].append(box)

    def touch(first: Box, second: Box) -> bool:
        width, height = first[2] - first[0], first[3] - first[1]
        across, down = abs(second[0] - first[0]), abs(second[1] - first[1])
        is_below = across < width / 2 and down < 1.7 * height
        return is_below or (down < height / 2 and across < 1.7 * width)

    adjacent = sum(
        any(touch(a, b) for a in places[first][:20] for b in places[second][:20])
        for first, second in pairwise(wanted)
    )
    return adjacent / (len(wanted) - 1)


def _check_notes(txt: str, runs: Sequence[Run], layer: TextLayer) -> Iterator[Finding]:
    small = plain_text([run for run in layer.runs if run.note])
    unmarked = Counter(small) - Counter(plain_text([run for run in runs if run.note]))
    if unmarked.total() >= _LEAST_NOTES:
        example = "".join(each for each in small if each in unmarked)[:12]
        detail = phrase("check.notes_unmarked", count=unmarked.total(), example=example)
        yield rules.TXT_NOTES.at(txt, detail, count=unmarked.total())
