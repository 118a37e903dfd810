"""A volume's leaves as a reader sees them: text, picture, character boxes and headings joined."""

from collections.abc import Sequence

from msgspec.structs import replace

from guji.images.result import ScanResult
from guji.model.book import Volume
from guji.model.findings import Finding
from guji.model.headings import VolumeContents, place_headings
from guji.model.published import Box, ShownLeaf
from guji.model.text import searchable_text
from guji.readers.txt import describe_gaiji, read_texts
from guji.variants.table import fold

NO_SCAN = ScanResult(None, None, ())


def shown_leaves(
    book: str,
    volume: Volume,
    contents: VolumeContents,
    scans: Sequence[ScanResult],
    findings: list[Finding],
) -> list[ShownLeaf]:
    """`scans` has a result for each leaf that has a scan, in order."""
    own: list[Finding] = []
    results, trail, shown = iter(scans), contents.trail, []
    for leaf, runs in zip(volume.leaves, read_texts(volume.leaves, own), strict=True):
        result = next(results) if leaf.scan else NO_SCAN
        own += (replace(finding, leaf=leaf.name) for finding in result.findings)
        boxes: tuple[Box | None, ...] = ()
        if result.layer and runs is None:
            runs, boxes = result.layer.runs, result.layer.boxes
        elif result.layer and runs and result.scan:
            from guji.images.align import align_boxes

            boxes = align_boxes(searchable_text(runs), result.layer)
        on_leaf = contents.headings.get(leaf.name)
        headings = place_headings(on_leaf, runs or (), fold) if on_leaf else ()
        entry = ShownLeaf(
            leaf.name,
            runs and describe_gaiji(runs, leaf.gaiji),
            result.scan,
            boxes if result.scan else (),
            headings,
            trail,
        )
        if leaf.txt and runs is None:
            entry = replace(entry, lost=("text",))
        if not result.scan and any(f.rule.in_build == "error" for f in result.findings):
            entry = replace(entry, lost=("scan", *entry.lost))
        shown.append(entry)
        trail = headings[-1].trail if headings else trail
    findings += (replace(finding, book=book, volume=volume.name) for finding in own)
    return shown
