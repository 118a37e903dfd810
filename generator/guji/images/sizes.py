"""Which pictures a scan of a given size becomes, and where they lie. It needs no decoder."""

import math
from collections.abc import Iterator
from typing import NamedTuple

# By area, not by side, so that a long fold-out stays legible.
SCREEN_PIXELS = 4_000_000
THUMBNAIL_BOX = (480, 360)
TILE_SIDE = 512  # the viewer's tiles.js has the same
_LONGEST_SCREEN = 16_383  # WebP's limit
# Phones refuse to decode much more than these.
_MOST_PIXELS_IN_ONE, _LONGEST_IN_ONE = 40_000_000, 10_000


class Size(NamedTuple):
    width: int
    height: int

    @property
    def pixels(self) -> int:
        return self.width * self.height

    def scaled(self, scale: float) -> "Size":
        return Size(*(max(1, round(side * scale)) for side in self))

    def reduced(self, factor: int) -> "Size":
        return Size(*(math.ceil(side / factor) for side in self))


class Tile(NamedTuple):
    path: str  # by the IIIF Image API 3.0, from the folder of the tiles
    box: tuple[int, int, int, int]  # in the picture reduced by the tile's factor


def needs_tiles(scan: Size) -> bool:
    return scan.pixels > _MOST_PIXELS_IN_ONE or max(scan) > _LONGEST_IN_ONE


def screen_size(scan: Size) -> Size:
    least = math.sqrt(SCREEN_PIXELS / 2 / scan.pixels)
    if needs_tiles(scan):  # it only has to open quickly
        return scan.scaled(min(least, _LONGEST_SCREEN / max(scan), 1))
    # Averaging whole blocks is five times faster than resampling, where it leaves enough.
    factor = math.ceil(math.sqrt(scan.pixels / SCREEN_PIXELS))
    if factor == 1 or scan.pixels / factor**2 >= SCREEN_PIXELS / 2:
        return scan.reduced(factor)
    return scan.scaled(least)


def thumbnail_size(screen: Size) -> Size:
    width, height = THUMBNAIL_BOX
    return screen.scaled(min(width / screen.width, height / screen.height, 1))


def scale_factors(scan: Size) -> list[int]:
    """1, 2, 4 and so on, until the whole scan fits in one tile."""
    factors = [1]
    while max(scan.reduced(factors[-1])) > TILE_SIDE:
        factors.append(2 * factors[-1])
    return factors


def tiles(scan: Size, factor: int) -> Iterator[Tile]:
    level = scan.reduced(factor)
    for top in range(0, level.height, TILE_SIDE):
        for left in range(0, level.width, TILE_SIDE):
            right, bottom = min(left + TILE_SIDE, level.width), min(top + TILE_SIDE, level.height)
            x, y = left * factor, top * factor
            across, down = (
                min(right * factor, scan.width) - x,
                min(bottom * factor, scan.height) - y,
            )
            region = "full" if (across, down) == scan else f"{x},{y},{across},{down}"
            path = image_api_path(region, f"{right - left},{bottom - top}")
            yield Tile(path, (left, top, right, bottom))


def image_api_path(region: str = "full", size: str = "max") -> str:
    return f"{region}/{size}/0/default.jpg"
