"""A scan as the pictures of a site: thumbnail, screen size, and full size or tiles."""

import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace
from PIL import Image

from guji import limits
from guji.images import sizes
from guji.images.decode import decode_scan
from guji.images.picture_set import PictureSet, Reused, reuse_pictures
from guji.images.provenance import Provenance, content_key, sealed, unsealed_note
from guji.images.result import PICTURE_RECIPE, ScanResult
from guji.images.sizes import Size
from guji.model.book import ScanSource
from guji.model.findings import BadFile, Finding
from guji.model.published import Scan
from guji.model.settings import ImageSettings
from guji.readers.paged import page_bytes
from guji.rules import scans as rules
from guji.work.writer import Writer

_LONGEST_JPEG = 65_500
_QUALITY = 80
_FULL_QUALITY = 75  # its artefacts are far smaller than a stroke
# The warnings that only decoding the picture gives. Its note keeps them for later builds.
_PICTURE_RULES = {rule.id: rule for rule in (rules.MANY_PAGES, rules.BAD_PROFILE)}


def publish_scan(
    writer: Writer,
    source: ScanSource,
    stem_uri: str,
    settings: ImageSettings,
    *,
    other_sites: Sequence[str] = (),
    may_tile: bool = True,
) -> ScanResult:
    """Write every size, unless this site or another has them. Bad input gives findings."""
    if settings.profile == "none":
        decoded = decode_scan(source, picture=False)
        return ScanResult(layer=decoded.layer, findings=tuple(decoded.findings))
    data = b""
    with suppress(BadFile):  # `decode_scan` reports it
        data = page_bytes(source)
    wanted, content = PictureSet(stem_uri, settings), content_key(source, data)
    for site in (writer.root, *map(Path, other_sites)):
        if reused := reuse_pictures(writer, wanted, content, site):
            return _with_its_text(reused, source, data)

    decoded = decode_scan(source, data=data)
    if decoded.picture is None:
        return ScanResult(layer=decoded.layer, findings=tuple(decoded.findings))
    provenance = Provenance(
        content=content,
        recipe=PICTURE_RECIPE,
        size=decoded.picture.size,
        spine=decoded.spine,
        warnings=tuple((f.rule.id, f.detail) for f in decoded.findings if not _is_about_text(f)),
    )
    scan = _write_pictures(_Encoder(writer, provenance), wanted, decoded.picture, may_tile)
    return ScanResult(scan, decoded.layer, tuple(decoded.findings))


def _is_about_text(finding: Finding) -> bool:
    return finding.rule.id not in _PICTURE_RULES


def _with_its_text(reused: Reused, source: ScanSource, data: bytes) -> ScanResult:
    """Text is read again: that is quick, and a later guji may read it better."""
    decoded = decode_scan(replace(source, spine=reused.provenance.spine), picture=False, data=data)
    warnings = (
        _PICTURE_RULES[rule].at(source.file.path, detail)
        for rule, detail in reused.provenance.warnings
    )
    findings = (*warnings, *filter(_is_about_text, decoded.findings))
    return ScanResult(reused.scan, decoded.layer, findings)


class _Encoder:
    """Writes pictures that hold their provenance, and nothing of the source's own metadata."""

    def __init__(self, writer: Writer, provenance: Provenance) -> None:
        self.writer, self._note = writer, unsealed_note(provenance)

    def encode(self, uri: str, picture: Image.Image, quality: int) -> bytes:
        output = io.BytesIO()
        picture.info.clear()
        if uri.endswith(".webp"):
            xmp = b'<x:xmpmeta xmlns:x="adobe:ns:meta/"><!--%b--></x:xmpmeta>' % self._note
            picture.save(output, "WEBP", quality=quality, method=2, xmp=xmp)
        else:
            picture.save(output, "JPEG", quality=quality, comment=self._note)
        return sealed(output.getvalue())

    def write(self, uri: str, picture: Image.Image, quality: int = _QUALITY) -> None:
        self.writer.write(uri, self.encode(uri, picture, quality))


def _write_pictures(
    encoder: _Encoder, wanted: PictureSet, picture: Image.Image, may_tile: bool
) -> Scan:
    size = Size(*picture.size)
    scan = wanted.scan(size, tiled=may_tile and sizes.needs_tiles(size))
    screen = _resized(picture, sizes.screen_size(size))
    encoder.write(scan.thumbnail, _resized(screen, sizes.thumbnail_size(Size(*screen.size))))
    encoder.write(scan.screen, screen)
    if scan.full != scan.screen:
        fitting = _resized(picture, size.scaled(min(_LONGEST_JPEG / max(size), 1)))
        full = encoder.encode(scan.full, fitting, _FULL_QUALITY)
        if may_tile and len(full) > limits.GENERATED_BYTES:
            scan = wanted.scan(size, tiled=True)
        else:
            encoder.writer.write(scan.full, full)
    if scan.tiles:
        encoder.write(f"{scan.tiles}/{sizes.image_api_path()}", screen)
        _write_tiles(encoder, scan.tiles, picture)
    return scan


def _write_tiles(encoder: _Encoder, folder: str, picture: Image.Image) -> None:
    size = Size(*picture.size)
    for factor in sizes.scale_factors(size):
        if factor > 1:
            picture = picture.reduce(2)
        for tile in sizes.tiles(size, factor):
            encoder.write(f"{folder}/{tile.path}", picture.crop(tile.box), _FULL_QUALITY)


def _resized(picture: Image.Image, size: Size) -> Image.Image:
    whole = Size(*picture.size)
    if size == whole:
        return picture
    factor = round(max(whole) / max(size))
    if size == whole.reduced(factor):
        return picture.reduce(factor)
    return picture.resize(size, Image.Resampling.HAMMING, reducing_gap=1.5)
