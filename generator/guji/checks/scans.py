"""The job for one scan: decode it, apply the rules for its kind, compare its text with the TXT."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from PIL import Image

from guji.checks.masters import skew_faults, tiff_faults
from guji.checks.outcome import Outcome
from guji.checks.pdfs import pdf_faults
from guji.digests import digest
from guji.images.decode import Decoded, decode_scan
from guji.messages import phrase
from guji.model.book import Leaf, ScanSource
from guji.model.findings import Finding
from guji.model.source import SourceFile
from guji.model.text import searchable_text
from guji.readers.paged.kinds import raster_kind
from guji.readers.txt import read_texts
from guji.rules import delivery as rules
from guji.variants.sources import duplicates


def check_scan(file: SourceFile, txt: SourceFile | None) -> Outcome:
    decoded = decode_scan(ScanSource(file))
    outcome = Outcome(decoded.findings)
    if (picture := decoded.picture) is None:
        return outcome
    outcome.size = picture.size
    small = picture.resize(
        (picture.width // 4 + 1, picture.height // 4 + 1), Image.Resampling.NEAREST
    )
    grey = np.asarray(small.convert("L"))
    outcome.picture = digest(small.tobytes()) if grey.min() < grey.max() else ""
    data = decoded.data
    if file.suffix in (".tif", ".tiff"):
        faults = [*tiff_faults(data), *skew_faults(grey)]
    elif file.suffix == ".pdf" and raster_kind(data):
        faults = [(rules.PDF_COMPRESSION, phrase("check.image_named_pdf"))]
    elif file.suffix == ".pdf" and decoded.pdf:
        faults = list(pdf_faults(decoded.pdf, file.size, picture))
        outcome.findings += _text_findings(file, txt, decoded)
    else:
        faults = []
    outcome.findings += (rule.at(file.path, detail) for rule, detail in faults)
    return outcome


def _counted(text: str) -> Counter[str]:
    """A radical or an old private-use code counts as the ideograph that it shows."""
    return Counter(duplicates().get(character, character) for character in text)


def _text_findings(file: SourceFile, txt: SourceFile | None, decoded: Decoded) -> Iterator[Finding]:
    runs = read_texts([Leaf("", txt)], [])[0]
    if runs is None or any(
        finding.rule.id == "pdf-text-unreadable" for finding in decoded.findings
    ):
        return
    wanted = _counted(searchable_text(runs))
    layer = _counted(searchable_text(decoded.layer.runs if decoded.layer else ()))
    # What guji took for a header or footer is the book's after all, if the TXT has it.
    layer += (wanted - layer) & _counted(decoded.layer.set_aside if decoded.layer else "")
    if wanted and not layer:
        yield rules.PDF_LAYER.at(file.path, phrase("check.no_text_layer"))
    elif wanted != layer:
        # By count and not by position: a text layer has no order of its own.
        lacks, has = (
            "".join(difference.elements()) for difference in (wanted - layer, layer - wanted)
        )
        count = max(len(lacks), len(has))
        rate = f"{count}/{wanted.total()}, {1000 * count / max(1, wanted.total()):.1f}‰"
        detail = phrase("check.texts_differ", txt=lacks[:40], pdf=has[:40], rate=rate)
        yield rules.PDF_TEXT.at(file.path, detail, count=count)
