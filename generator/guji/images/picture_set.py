"""The files of one leaf's pictures, and taking them from a site that has them already."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from guji.images.provenance import Provenance, read_provenance
from guji.images.result import PICTURE_RECIPE
from guji.images.sizes import Size, image_api_path, needs_tiles, scale_factors, screen_size, tiles
from guji.model.published import Scan
from guji.model.settings import ImageSettings
from guji.work.writer import Writer


class PictureSet(NamedTuple):
    stem_uri: str
    settings: ImageSettings

    def uri(self, size_name: str) -> str:
        extension = "webp" if self.settings.format == "webp" else "jpg"
        return f"{self.stem_uri}.{size_name}.{extension}"

    def scan(self, size: Size, *, tiled: bool) -> Scan:
        """`size` is the leaf's. `tiled` says how pixels beyond the screen size are published."""
        thumbnail, screen, shown = self.uri("thumb"), self.uri("screen"), screen_size(size)
        if self.settings.profile != "full" or (shown == size and not tiled):
            return Scan(*shown, thumbnail=thumbnail, screen=screen, full=screen)
        if tiled:
            folder = f"{self.stem_uri}.tiles"
            return Scan(*size, thumbnail=thumbnail, screen=screen, full=screen, tiles=folder)
        return Scan(*size, thumbnail=thumbnail, screen=screen, full=self.uri("full"))


class Reused(NamedTuple):
    scan: Scan
    provenance: Provenance


def reuse_pictures(writer: Writer, wanted: PictureSet, content: str, site: Path) -> Reused | None:
    """Keep or copy the site's pictures, if all are there, whole, and made from this content."""
    provenance = read_provenance(_read(site, wanted.uri("thumb")))
    if not provenance or (provenance.content, provenance.recipe) != (content, PICTURE_RECIPE):
        return None
    size = Size(*provenance.size)
    # A scan of ordinary size has tiles too, if one file of it would be too large.
    for tiled in dict.fromkeys((needs_tiles(size), True)):
        scan = wanted.scan(size, tiled=tiled)
        files = {uri: _read(site, uri) for uri in _uris(scan)}
        if all(read_provenance(data) == provenance for data in files.values()):
            for uri, data in files.items():
                writer.write(uri, data)
            return Reused(scan, provenance)
    return None


def _uris(scan: Scan) -> Iterator[str]:
    yield from (scan.thumbnail, scan.screen, scan.full)
    if scan.tiles:
        size = Size(scan.width, scan.height)
        yield f"{scan.tiles}/{image_api_path()}"
        for factor in scale_factors(size):
            yield from (f"{scan.tiles}/{tile.path}" for tile in tiles(size, factor))


def _read(site: Path, uri: str) -> bytes:
    try:
        return Writer(site).path(uri).read_bytes()
    except OSError:
        return b""
