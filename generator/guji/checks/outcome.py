"""What one job of a check gives back."""

from dataclasses import dataclass, field

from guji.messages import Phrase
from guji.model.findings import Finding, Rule

Fault = tuple[Rule, Phrase]  # a finding that has no place yet


@dataclass
class Outcome:
    findings: list[Finding] = field(default_factory=list)
    characters: int = 0
    size: tuple[int, int] | None = None  # of a scan, in pixels
    picture: str = ""  # a digest of its pixels; empty for a blank one
