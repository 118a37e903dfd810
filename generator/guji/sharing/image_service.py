"""A tiled scan as a service of the IIIF Image API 3.0, level 0."""

from typing import Any

import msgspec

from guji.images.sizes import TILE_SIDE, Size, scale_factors, screen_size
from guji.model.addresses import public_url
from guji.model.published import Scan
from guji.work.writer import Writer


def service_reference(base_url: str, scan: Scan) -> dict[str, Any]:
    return {"id": public_url(base_url, scan.tiles), "type": "ImageService3", "profile": "level0"}


def write_service(writer: Writer, base_url: str, scan: Scan) -> None:
    size = Size(scan.width, scan.height)
    factors, largest = scale_factors(size), screen_size(size)
    information = {
        "@context": "http://iiif.io/api/image/3/context.json",
        **service_reference(base_url, scan),
        "protocol": "http://iiif.io/api/image",
        **size._asdict(),
        # `full/max` is the screen size, since the whole is what a viewer could not decode.
        "maxWidth": max(largest.width, TILE_SIDE),
        "maxHeight": max(largest.height, TILE_SIDE),
        "sizes": [size.reduced(factors[-1])._asdict()],
        "tiles": [{"width": TILE_SIDE, "height": TILE_SIDE, "scaleFactors": factors}],
    }
    writer.write(f"{scan.tiles}/info.json", msgspec.json.encode(information))
