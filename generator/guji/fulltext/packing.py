"""The index's encodings."""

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


def codes_of(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le"), "<u4")


def text_of(codes: NDArray[np.integer]) -> str:
    return codes.astype("<u4", copy=False).tobytes().decode("utf-32-le")


def damaged(path: Path) -> GujiError:
    return GujiError(phrase("search.index.damaged", path=path))


def read_piece(site: Path, uri: str, kind: type[T]) -> T:
    """A chunk or an outline. Before format 3 these were JSON in UTF-16, deflated."""
    stored: T | bytes = read_data(site, uri, kind | bytes)  # type: ignore[arg-type]
    if not isinstance(stored, bytes):
        return stored
    try:
        return msgspec.json.decode(zlib.decompress(stored).decode("utf-16-le"), type=kind)
    except (zlib.error, ValueError, msgspec.DecodeError) as error:
        raise damaged(site / uri) from error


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
