"""JPEG 2000 (ISO/IEC 15444-1): its headers, and the fastest decoder measured."""

import io
import struct
from collections.abc import Iterator
from typing import NamedTuple

import imagecodecs
import numpy as np
from PIL import Image

from guji.images.colour import to_eight_bits
from guji.messages import phrase
from guji.readers.paged import faults
from guji.readers.paged.kinds import CODESTREAM_START, JP2_START, JPEG_2000

_CODESTREAM_END = b"\xff\xd9"
_RESOLUTION = struct.Struct(">4H2b")
_SRGB_AND_GREY = (b"\0\0\0\x10", b"\0\0\0\x11")


class Header(NamedTuple):
    codestream: bytes
    bits: int
    profile: bytes | None
    plain: bool  # unsigned grey or RGB samples, all of one depth and size
    resolution: tuple[float, float] | None  # across and down


def _boxes(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    start = 0
    while start + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, start)
        body = start + 8
        if length == 1:
            length, body = int.from_bytes(data[body : body + 8]), body + 8
        end = max(start + length, body) if length else len(data)
        yield name, data[body:end]
        start = end


def read_header(data: bytes, path: str) -> Header:
    """Raises BadFile unless the data is whole and within the limit on pixels."""
    if not data.startswith((JP2_START, CODESTREAM_START)):
        raise faults.damaged(path, JPEG_2000, phrase("scans.no_signature"))
    boxes = dict(_boxes(data)) if data.startswith(JP2_START) else {b"jp2c": data}
    codestream = boxes.get(b"jp2c", b"").rstrip(b"\0\r\n ")
    # Decoders make a blurred picture of half a codestream without complaint.
    if len(codestream) < 48 or not codestream.endswith(_CODESTREAM_END):
        raise faults.truncated(path, JPEG_2000)
    right, bottom, left, top, count = struct.unpack_from(">4I16xH", codestream, 8)
    faults.require_usable_size(path, JPEG_2000, right - left, bottom - top)

    depth = codestream[42]
    plain = count in (1, 3) and depth < 16
    plain &= codestream[42 : 42 + 3 * count] == bytes((depth, 1, 1)) * count
    profile = resolution = None
    for name, body in _boxes(boxes.get(b"jp2h", b"")):
        if name == b"colr" and body[:1] in (b"\2", b"\3"):
            profile = body[3:]
        elif name == b"res ":
            resolution = _resolution(body)
        elif name == b"pclr" or (name == b"colr" and body[3:7] not in _SRGB_AND_GREY):
            plain = False
    return Header(
        codestream=codestream,
        bits=(depth & 0x7F) + 1,
        profile=profile,
        plain=plain,
        resolution=resolution,
    )


def _resolution(superbox: bytes) -> tuple[float, float] | None:
    """The default display resolution, or else that of the capture (annex I.5.3.7)."""
    boxes = dict(_boxes(superbox))
    body = boxes.get(b"resd") or boxes.get(b"resc", b"")
    if len(body) != _RESOLUTION.size:
        return None
    down, down_divisor, across, across_divisor, down_power, across_power = _RESOLUTION.unpack(body)
    if not (down_divisor and across_divisor):
        return None
    return across / across_divisor * 10.0**across_power, down / down_divisor * 10.0**down_power


def decode_jpeg2000(data: bytes, header: Header, path: str) -> Image.Image:
    if not header.plain:  # palettes, sYCC, CMYK and alpha: Pillow is slower, but knows them all
        with faults.in_decoder(path, JPEG_2000):
            opened = Image.open(io.BytesIO(data), formats=["JPEG2000"])
            opened.load()
        return opened
    # The bare codestream, so that no profile is applied here and then again by the caller.
    with faults.in_decoder(path, JPEG_2000):
        samples = imagecodecs.jpeg2k_decode(header.codestream, numthreads=1)
    # `Image.fromarray` would first paint the whole picture black.
    picture = Image.new("RGB" if samples.ndim == 3 else "L", samples.shape[1::-1], None)
    picture.frombytes(np.ascontiguousarray(to_eight_bits(samples, header.bits)).data)
    return picture
