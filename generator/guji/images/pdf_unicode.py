"""Mending the ToUnicode maps that PDFium would refuse."""

import re
from collections.abc import Iterator

import pikepdf

from guji.images.pdf_values import entry, name_of

_BLOCK = re.compile(rb"\d+\s+beginbfrange(.*?)endbfrange", re.DOTALL)
_RANGE = re.compile(rb"<([0-9A-Fa-f]+)>\s*<([0-9A-Fa-f]+)>\s*(?:<([0-9A-Fa-f]+)>|\[[^]]*\])")
_IDENTITY = b"1 beginbfrange <0000> <FFFF> <0000> endbfrange"
_LAST_CODE = 0xFFFF


def mend_unicode_maps(pdf: pikepdf.Pdf) -> bool:
    """Split each range that spans more than its last byte. True if there was any.

    ISO 32000-1, 9.10.3 forbids such ranges, but Tesseract maps all its characters with one.
    """
    changed = False
    for font in list(_fonts(pdf)):
        if name_of(entry(font, "/ToUnicode")).startswith("/Identity"):  # a name, not a stream
            font.ToUnicode = pdf.make_stream(_IDENTITY)
        if not isinstance(stream := entry(font, "/ToUnicode"), pikepdf.Stream):
            continue
        try:
            before = stream.read_bytes()
        except (pikepdf.PdfError, pikepdf.DataDecodingError):
            continue  # reported as a font without a mapping, if the page uses it
        if (after := _BLOCK.sub(_split_block, before)) != before:
            stream.write(after)
            changed = True
    return changed


def _fonts(pdf: pikepdf.Pdf) -> Iterator[pikepdf.Object]:
    for owner in pdf.objects:
        for fonts in (entry(owner, "/Font"), entry(owner, "/Resources", "/Font")):
            if isinstance(fonts, pikepdf.Dictionary):
                yield from fonts.values()


def _split_block(block: re.Match[bytes]) -> bytes:
    ranges = list(_RANGE.finditer(block[1]))
    if not any(map(_is_wide, ranges)):
        return block[0]
    parts = (part for each in ranges for part in (_split(each) if _is_wide(each) else [each[0]]))
    return b"\n".join(b"1 beginbfrange %b endbfrange" % part for part in parts)


def _is_wide(found: re.Match[bytes]) -> bool:
    first, last, target = found.groups()
    return bool(target) and len(target) <= 4 and int(first, 16) >> 8 != int(last, 16) >> 8


def _split(found: re.Match[bytes]) -> Iterator[bytes]:
    first, last, target = (int(each, 16) for each in found.groups())
    last = min(last, _LAST_CODE, first + _LAST_CODE - target)
    while first <= last:
        end = min(first | 0xFF, last)
        yield b"<%04X> <%04X> <%04X>" % (first, end, target)
        first, target = end + 1, target + end + 1 - first
