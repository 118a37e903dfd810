"""Telling the formats of scans apart by their content."""

from guji.messages import phrase
from guji.model.findings import BadFile
from guji.rules import scans as rules

JPEG_2000 = "JPEG 2000"
CODESTREAM_START = b"\xff\x4f\xff\x51"
JP2_START = b"\0\0\0\x0cjP  \r\n\x87\n"
SIGNATURE_BYTES = 1024

_SIGNATURES = {
    "JPEG": (b"\xff\xd8\xff",),
    "PNG": (b"\x89PNG\r\n\x1a\n",),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    JPEG_2000: (JP2_START, CODESTREAM_START),
}


def raster_kind(data: bytes) -> str | None:
    return next((kind for kind, starts in _SIGNATURES.items() if data.startswith(starts)), None)


def scan_kind(data: bytes, path: str) -> str:
    """The format of the file that begins with these bytes. Raises BadFile if it is no scan."""
    if kind := raster_kind(data):
        return kind
    if b"%PDF-" in data[:SIGNATURE_BYTES]:
        return "PDF"
    if not data:
        raise BadFile(rules.TRUNCATED.at(path, phrase("scans.empty")))
    detail = phrase("scans.unknown_format", start=data[:8].hex(" "))
    raise BadFile(rules.UNKNOWN_FORMAT.at(path, detail))
