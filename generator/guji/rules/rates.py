"""The error rates of the delivery handbook, 12.2, with their limits."""

from typing import NamedTuple

from guji.messages import Phrase, phrase
from guji.model.findings import RateName


class Measure(NamedTuple):
    clause: str
    title: Phrase
    unit: str  # what the denominator counts
    per_mille: float


MEASURES: dict[RateName, Measure] = {
    "validity": Measure("12.2(1)", phrase("verdict.rate_validity"), "files", 0),
    "metadata": Measure("12.2(2)", phrase("verdict.rate_metadata"), "record characters", 0.3),
    "text": Measure("12.2(3)", phrase("verdict.rate_text"), "text characters", 1),
    "proofread": Measure("12.2(3)", phrase("verdict.rate_proofread"), "characters proofread", 1),
    "technical": Measure("12.2(4)", phrase("verdict.rate_technical"), "files", 1),
    "integrity": Measure("12.2(5)", phrase("verdict.rate_integrity"), "files", 0),
}
