"""The one way to read a scan, whatever its format. Bad input becomes findings."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from PIL import Image

from guji import limits
from guji.images import faults
from guji.images.colour import BadProfile, to_srgb
from guji.images.pdf_facts import PdfFacts, pdf_facts
from guji.images.pdf_file import is_pdf, open_pdf, reading_pdf
from guji.images.pdf_picture import decode_page
from guji.images.pdf_text import read_layer
from guji.images.raster import Raster, decode_raster, raster_kind
from guji.messages import phrase
from guji.model.book import ScanSource
from guji.model.findings import BadFile, Finding
from guji.model.published import TextLayer
from guji.readers.files import read_bytes
from guji.rules import scans as rules


@dataclass
class Decoded:
    data: bytes = b""  # the file
    picture: Image.Image | None = None  # upright, as sRGB or grey
    layer: TextLayer | None = None
    pdf: PdfFacts | None = None  # for a PDF whose picture was read
    findings: list[Finding] = field(default_factory=list)

    @contextmanager
    def recording(self) -> Iterator[None]:
        """Keep a bad file's finding, and what was read before it."""
        try:
            yield
        except BadFile as bad:
            self.findings.append(bad.finding)


def decode_scan(source: ScanSource, *, picture: bool = True) -> Decoded:
    """Read a scan's text layer and, unless told otherwise, its picture."""
    path = source.file.path
    try:
        data = read_bytes(source.file, limits.SCAN_BYTES)
    except BadFile as bad:
        return Decoded(findings=[bad.finding])

    decoded, raster, kind = Decoded(data), None, raster_kind(data)
    if kind and picture:
        with decoded.recording():
            raster = decode_raster(data, kind, path)
    elif not kind and is_pdf(data):
        raster = _read_pdf(data, source, decoded, picture)
    elif not kind:
        decoded.findings.append(_unknown_format(source, data))
    if raster:
        decoded.picture = _as_shown(raster, source, decoded.findings)
    return decoded


def _read_pdf(data: bytes, source: ScanSource, decoded: Decoded, picture: bool) -> Raster | None:
    path = source.file.path
    with decoded.recording(), open_pdf(data, path) as pdf:
        if len(pdf.structure.pages) > 1:
            decoded.findings.append(faults.many_pages(path, len(pdf.structure.pages)))
        with decoded.recording(), reading_pdf(path):
            decoded.layer = read_layer(pdf, source.half)
        if picture:
            decoded.pdf = pdf_facts(pdf)
            return decode_page(pdf)
    return None


def _as_shown(raster: Raster, source: ScanSource, findings: list[Finding]) -> Image.Image:
    path, picture = source.file.path, raster.picture
    if raster.page_count > 1:
        findings.append(faults.many_pages(path, raster.page_count))
    if source.half and picture.width > 1:
        spine = picture.width // 2
        left, right = (spine, picture.width) if source.half == "A" else (0, spine)
        picture = picture.crop((left, 0, right, picture.height))
    try:
        return to_srgb(picture, raster.profile)
    except BadProfile as error:
        findings.append(rules.BAD_PROFILE.at(path, phrase("scans.bad_profile", cause=error)))
        return to_srgb(picture, None)


def _unknown_format(source: ScanSource, data: bytes) -> Finding:
    if not data:
        return rules.TRUNCATED.at(source.file.path, phrase("scans.empty"))
    detail = phrase("scans.unknown_format", start=data[:8].hex(" "))
    return rules.UNKNOWN_FORMAT.at(source.file.path, detail)
