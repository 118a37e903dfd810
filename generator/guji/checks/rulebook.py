"""Every rule, and the rate of clause 12.2 that its errors count towards."""

import difflib
from typing import NamedTuple

import guji.checks.rules
import guji.images.rules
import guji.readers.layout.rules
import guji.readers.rules
from guji.errors import GujiError
from guji.model.findings import Phrase, Rule, Severity
from guji.model.settings import Settings
from guji.pipeline.scans import DECODER_LOST


class Measure(NamedTuple):
    clause: str
    title: Phrase
    unit: str  # what the denominator counts
    per_mille: float
    prefixes: tuple[str, ...]


# A rule belongs to the first measure that has a start of its id.
MEASURES = {
    "validity": Measure(
        "12.2(1)",
        Phrase("Agreement with the papers; no stray files", "与说明文件一致，不夹杂无关文件"),
        "files",
        0,
        ("workbook-count", "workbook-missing", "file-stray", "file-system", "xml-unknown"),
    ),
    "integrity": Measure(
        "12.2(5)",
        Phrase("Missing and dead files", "图像缺失、坏死文件与文件结构"),
        "files",
        0,
        (
            "file",
            "xml-broken",
            "xml-missing",
            "id-duplicate",
            "volume-missing",
            "leaf-duplicate",
            "encoding-broken",
            "workbook-unreadable",
            "scan-format",
            "scan-truncated",
            "scan-damaged",
            "scan-pixels",
            "scan-stops",
            "scan-repeated",
            "pdf-password",
            "layout-file",
            "layout-no-format",
        ),
    ),
    "metadata": Measure(
        "12.2(2)",
        Phrase("Records and contents", "著录与标引"),
        "record characters",
        0.3,
        (
            "record",
            "contents",
            "structure",
            "xml-form",
            "id-",
            "volume-repeated",
            "gaiji",
            "workbook",
        ),
    ),
    "text": Measure(
        "12.2(3)",
        Phrase("Text and its encoding", "文本内容与编码"),
        "text characters",
        1,
        ("txt", "pdf-text-differs", "pdf-text-unreadable", "encoding", "layout"),
    ),
    "technical": Measure(
        "12.2(4)",
        Phrase("Formats, names and image processing", "技术指标、格式、命名与图像处理"),
        "files",
        1,
        ("",),
    ),
}


def measure_of(rule: str) -> str:
    return next(name for name, measure in MEASURES.items() if rule.startswith(measure.prefixes))


def all_rules() -> dict[str, Rule]:
    modules = (guji.readers.rules, guji.checks.rules, guji.images.rules, guji.readers.layout.rules)
    found = [
        DECODER_LOST,
        *(v for module in modules for v in vars(module).values() if isinstance(v, Rule)),
    ]
    found.remove(guji.images.rules.SCALED_DOWN)  # about what a build publishes, not the delivery
    return {rule.id: rule for rule in sorted(found, key=lambda rule: rule.id)}


def changed_severities(settings: Settings) -> dict[str, Severity]:
    known = all_rules()
    levels: tuple[Severity, ...] = ("error", "warning", "info")
    changes = {rule: level for level in levels for rule in getattr(settings.check, level)}
    for rule in changes.keys() - known.keys():
        nearest = difflib.get_close_matches(rule, known, n=1, cutoff=0)[0]
        raise GujiError(
            f"guji.toml: [check] names the unknown rule {rule}. Did you mean {nearest}?"
        )
    return {rule: level for rule, level in changes.items() if level != known[rule].severity}
