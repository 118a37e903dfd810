"""Decoding TIFF, JPEG, PNG and JPEG 2000, told apart by content."""

import io
import warnings
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError
from PIL import TiffImagePlugin as tiff

from guji.images import faults, jpeg2000
from guji.images.colour import to_eight_bits
from guji.messages import phrase

Image.MAX_IMAGE_PIXELS = None  # `require_usable_size` stands in its place

_SIGNATURES = {
    "JPEG": (b"\xff\xd8\xff",),
    "PNG": (b"\x89PNG\r\n\x1a\n",),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    jpeg2000.KIND: (jpeg2000.JP2_START, jpeg2000.CODESTREAM_START),
}
_SUBFILE_TYPE = 254  # a TIFF tag, 0 or 2 for a page; other values mark previews and masks


class Raster(NamedTuple):
    picture: Image.Image  # at most 8 bits a sample, in the source's own colours
    profile: bytes | None = None
    page_count: int = 1


def raster_kind(data: bytes) -> str | None:
    return next((kind for kind, starts in _SIGNATURES.items() if data.startswith(starts)), None)


def decode_raster(data: bytes, kind: str, path: str, *, upright: bool = True) -> Raster:
    """`upright` obeys the EXIF orientation, which means nothing inside a PDF."""
    if kind == jpeg2000.KIND:
        header = jpeg2000.read_header(data, path)
        picture = jpeg2000.decode_jpeg2000(data, header, path)
        return Raster(_eight_bit(picture), header.profile)
    with warnings.catch_warnings(action="ignore"):  # Pillow warns of odd metadata
        opened = open_whole(data, kind, path)
        with faults.in_decoder(path, kind):
            page_count = _count_pages(opened)
            opened.load()
            if upright:
                ImageOps.exif_transpose(opened, in_place=True)
    profile = opened.info.get("icc_profile")
    return Raster(_eight_bit(opened), profile if isinstance(profile, bytes) else None, page_count)


def open_whole(data: bytes, kind: str, path: str) -> Image.Image:
    """Read the headers only. Raises BadFile for a file cut short or with too many pixels."""
    if _lacks_its_end(data, kind):
        raise faults.truncated(path, kind)
    with faults.in_decoder(path, kind):
        try:
            picture = Image.open(io.BytesIO(data), formats=[kind])
        except UnidentifiedImageError:
            raise faults.damaged(path, kind, phrase("scans.bad_header")) from None
    faults.require_usable_size(path, kind, *picture.size)
    if isinstance(picture, tiff.TiffImageFile):
        starts = _whole_numbers(picture, tiff.STRIPOFFSETS, tiff.TILEOFFSETS)
        lengths = _whole_numbers(picture, tiff.STRIPBYTECOUNTS, tiff.TILEBYTECOUNTS)
        if any(start + n > len(data) for start, n in zip(starts, lengths, strict=False)):
            raise faults.truncated(path, kind)
    return picture


def _whole_numbers(picture: Image.Image, *tags: int) -> list[int]:
    """The values of these TIFF tags. A damaged tag may have any type."""
    found = [getattr(picture, "tag_v2", {}).get(tag) for tag in tags]
    values = (item for value in found for item in (value if isinstance(value, tuple) else [value]))
    return [value for value in values if isinstance(value, int)]


def _lacks_its_end(data: bytes, kind: str) -> bool:
    if kind == "PNG":
        return b"IEND" not in data
    if kind == "TIFF":  # the directory usually comes last
        offset = data[8:16] if b"+" in data[:4] else data[4:8]
        return int.from_bytes(offset, "little" if data[:2] == b"II" else "big") >= len(data)
    # Step over the segments before the scan: an EXIF preview has an end marker of its own.
    at = 2
    while data[at : at + 1] == b"\xff" and (marker := data[at + 1 : at + 2]) != b"\xda":
        at += 1 if marker == b"\xff" else 2 + int.from_bytes(data[at + 2 : at + 4])
    return data.find(b"\xff\xd9", at) < 0


def _count_pages(picture: Image.Image) -> int:
    if not isinstance(picture, tiff.TiffImageFile) or not picture.is_animated:
        return 1
    frames = ImageSequence.Iterator(picture)
    count = sum(picture.tag_v2.get(_SUBFILE_TYPE, 0) in (0, 2) for _ in frames)
    picture.seek(0)
    return count


def _eight_bit(picture: Image.Image) -> Image.Image:
    if picture.mode != "F" and not picture.mode.startswith("I"):
        return picture
    samples = np.asarray(picture)
    if picture.mode == "F":
        grey = (np.nan_to_num(samples).clip(0, 1) * 255).round().astype(np.uint8)
    else:
        grey = to_eight_bits(samples, max(_whole_numbers(picture, tiff.BITSPERSAMPLE), default=16))
    white_is_zero = _whole_numbers(picture, tiff.PHOTOMETRIC_INTERPRETATION) == [0]
    return Image.fromarray(255 - grey if white_is_zero else grey)
