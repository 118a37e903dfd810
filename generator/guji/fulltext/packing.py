"""The two compact encodings of the index: deflated JSON, and varints."""

import zlib
from pathlib import Path
from typing import TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

from guji.errors import GujiError
from guji.messages import phrase
from guji.work.writer import read_data

T = TypeVar("T")
Numbers = NDArray[np.int64]


def pack(value: object) -> bytes:
    # Chinese deflates smaller and faster from UTF-16 than from UTF-8.
    return zlib.compress(msgspec.json.encode(value).decode().encode("utf-16-le"), 4)


def read_packed(site: Path, uri: str, kind: type[T]) -> T:
    try:
        text = zlib.decompress(read_data(site, uri, bytes)).decode("utf-16-le")
        return msgspec.json.decode(text, type=kind)
    except (zlib.error, ValueError, msgspec.DecodeError) as error:
        raise GujiError(phrase("search.index.damaged", path=site / uri, error=error)) from error


def encode_varints(values: NDArray[np.uint32]) -> tuple[bytes, NDArray[np.uint32]]:
    """Seven bits to a byte, low bits first. Also gives the offset at which each value ends."""
    sizes = np.ones(len(values), np.uint8)
    for bits in (7, 14, 21, 28):
        sizes += values >= 1 << bits
    ends = np.cumsum(sizes, dtype=np.uint32)
    data = np.empty(int(ends[-1]) if len(ends) else 0, np.uint8)
    at = ends - sizes
    while len(values):
        more = values > 127
        data[at] = values.astype(np.uint8) & 127 | more.view(np.uint8) << 7
        values, at = np.right_shift(values[more], np.uint32(7)), at[more] + np.uint32(1)
    return data.tobytes(), ends


def decode_running_sums(data: bytes) -> Numbers:
    """The sums of the first one, two, three… varints."""
    raw = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(raw < 128)
    starts = np.concatenate(([0], ends[:-1] + 1))[: len(ends)]
    place = np.arange(len(raw)) - np.repeat(starts, ends - starts + 1)
    return np.cumsum((raw & 127).astype(np.int64) << 7 * place)[ends]
