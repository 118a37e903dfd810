"""A scan as the pictures of a site: thumbnail, screen size and full size."""

import io
import math

from PIL import Image

from guji.images.decode import decode_scan
from guji.images.result import ScanResult
from guji.messages import phrase
from guji.model.book import ScanSource
from guji.model.published import Scan
from guji.model.settings import ImageSettings
from guji.rules import scans as rules
from guji.work.writer import Writer

# By area, not by side, so that a long fold-out stays legible.
SCREEN_PIXELS = 4_000_000
THUMBNAIL_BOX = (480, 360)
_LONGEST_JPEG = 65_500
_LONGEST_WEBP = 16_383
_QUALITY = 80
_FULL_QUALITY = 75  # its artefacts are far smaller than a stroke


def publish_scan(
    writer: Writer, source: ScanSource, stem_uri: str, settings: ImageSettings
) -> ScanResult:
    """Decode once and write every size. Bad input gives findings, never an exception."""
    decoded = decode_scan(source, picture=settings.profile != "none")
    findings, picture = decoded.findings, decoded.picture
    if picture is None:
        return ScanResult(None, decoded.layer, tuple(findings))
    if (longest := max(picture.size)) > _LONGEST_JPEG:
        detail = phrase("scans.scaled_down", length=longest, limit=_LONGEST_JPEG)
        findings.append(rules.SCALED_DOWN.at(source.file.path, detail))
        picture = _scaled(picture, _LONGEST_JPEG / longest)

    def write(size_name: str, sized: Image.Image, quality: int) -> str:
        extension, data = _encode(sized, settings, quality)
        uri = f"{stem_uri}.{size_name}.{extension}"
        writer.write(uri, data)
        return uri

    screen = _screen_size(picture)
    thumbnail_uri = write("thumb", _thumbnail(screen), _QUALITY)
    screen_uri = write("screen", screen, _QUALITY)
    if settings.profile == "full" and screen is not picture:
        scan = Scan(*picture.size, thumbnail_uri, screen_uri, write("full", picture, _FULL_QUALITY))
    else:
        scan = Scan(*screen.size, thumbnail_uri, screen_uri, screen_uri)
    return ScanResult(scan, decoded.layer, tuple(findings))


def _scaled(picture: Image.Image, scale: float) -> Image.Image:
    width, height = (max(1, round(side * scale)) for side in picture.size)
    return picture.resize((width, height), Image.Resampling.HAMMING, reducing_gap=1.5)


def _screen_size(picture: Image.Image) -> Image.Image:
    pixels = picture.width * picture.height
    if pixels <= SCREEN_PIXELS:
        return picture
    # Averaging whole blocks is five times faster than resampling, where it leaves enough.
    factor = math.ceil(math.sqrt(pixels / SCREEN_PIXELS))
    if pixels / factor**2 >= SCREEN_PIXELS / 2:
        return picture.reduce(factor)
    return _scaled(picture, math.sqrt(SCREEN_PIXELS / 2 / pixels))


def _thumbnail(screen: Image.Image) -> Image.Image:
    width, height = THUMBNAIL_BOX
    return _scaled(screen, min(width / screen.width, height / screen.height, 1))


def _encode(picture: Image.Image, settings: ImageSettings, quality: int) -> tuple[str, bytes]:
    output = io.BytesIO()
    picture.info.clear()  # a source's comments and profile are not for the public site
    if settings.format == "webp" and max(picture.size) <= _LONGEST_WEBP:
        picture.save(output, "WEBP", quality=quality, method=2)
        return "webp", output.getvalue()
    picture.save(output, "JPEG", quality=quality)
    return "jpg", output.getvalue()
