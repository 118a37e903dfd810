"""The faults that a reviewer looks for. Delivery handbook, 9.3.1."""

from typing import Literal, NamedTuple

from guji.messages import Phrase, phrase
from guji.model.findings import Rule
from guji.rules import review as rules

# Stored with decisions, so a name never changes.
FaultName = Literal[
    "blurred",
    "black-edge",
    "stain",
    "skewed",
    "colour-dots",
    "colour-lines",
    "light-leak",
    "brightness",
    "colour-cast",
    "distorted",
    "covered",
    "folded",
    "object",
    "show-through",
    "lost-characters",
    "frame-in-gutter",
    "text-in-gutter",
    "over-cropped",
    "layer-misplaced",
    "other",
    "leaf-missing",
    "leaf-misplaced",
    "incomplete",
    "number-skipped",
    "number-repeated",
    "number-wrong",
    "link-wrong",
]


class FaultKind(NamedTuple):
    name: Phrase
    rule: Rule = rules.PICTURE


FAULTS: dict[FaultName, FaultKind] = {
    "blurred": FaultKind(phrase("review.fault.blurred")),
    "black-edge": FaultKind(phrase("review.fault.black_edge")),
    "stain": FaultKind(phrase("review.fault.stain")),
    "skewed": FaultKind(phrase("review.fault.skewed")),
    "colour-dots": FaultKind(phrase("review.fault.colour_dots")),
    "colour-lines": FaultKind(phrase("review.fault.colour_lines")),
    "light-leak": FaultKind(phrase("review.fault.light_leak")),
    "brightness": FaultKind(phrase("review.fault.brightness")),
    "colour-cast": FaultKind(phrase("review.fault.colour_cast")),
    "distorted": FaultKind(phrase("review.fault.distorted")),
    "covered": FaultKind(phrase("review.fault.covered")),
    "folded": FaultKind(phrase("review.fault.folded")),
    "object": FaultKind(phrase("review.fault.object")),
    "show-through": FaultKind(phrase("review.fault.show_through")),
    "lost-characters": FaultKind(phrase("review.fault.lost_characters")),
    "frame-in-gutter": FaultKind(phrase("review.fault.frame_in_gutter")),
    "text-in-gutter": FaultKind(phrase("review.fault.text_in_gutter")),
    "over-cropped": FaultKind(phrase("review.fault.over_cropped")),
    "layer-misplaced": FaultKind(phrase("review.fault.layer_misplaced"), rules.LAYER),
    "other": FaultKind(phrase("review.fault.other")),
    "leaf-missing": FaultKind(phrase("review.fault.leaf_missing"), rules.INCOMPLETE),
    "leaf-misplaced": FaultKind(phrase("review.fault.leaf_misplaced"), rules.INCOMPLETE),
    "incomplete": FaultKind(phrase("review.fault.incomplete"), rules.INCOMPLETE),
    "number-skipped": FaultKind(phrase("review.fault.number_skipped"), rules.NUMBER),
    "number-repeated": FaultKind(phrase("review.fault.number_repeated"), rules.NUMBER),
    "number-wrong": FaultKind(phrase("review.fault.number_wrong"), rules.NUMBER),
    "link-wrong": FaultKind(phrase("review.fault.link_wrong"), rules.LINK),
}
