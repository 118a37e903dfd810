"""Each character's positions in a segment, as delta varints in files of about one size."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from guji.fulltext.format import Shard
from guji.fulltext.packing import encode_varints

_SHARD_BYTES = 36_000
_ENTRY_BYTES = 7  # what a character costs in its file's directory
# Encoding by blocks keeps NumPy's temporary arrays small.
_BLOCK = 1 << 20


def _position_lists(codes: NDArray[np.uint32]) -> dict[int, bytes]:
    seen = np.zeros(0x110000, np.bool_)
    seen[codes] = True
    present = np.flatnonzero(seen)
    # Ranks of 16 bits let NumPy use radix sort.
    rank_of = np.zeros(len(seen), np.uint16 if len(present) <= 1 << 16 else np.uint32)
    rank_of[present] = np.arange(len(present))
    pieces: list[list[bytes]] = [[] for _ in present]
    previous = np.zeros(len(present), np.uint32)
    for start in range(0, len(codes), _BLOCK):
        ranks = rank_of[codes[start : start + _BLOCK]]
        positions = np.argsort(ranks, kind="stable").astype(np.uint32) + np.uint32(start)
        counts = np.bincount(ranks, minlength=len(present))
        used = np.flatnonzero(counts)
        ends = np.cumsum(counts[used])
        firsts = ends - counts[used]
        deltas = np.diff(positions, prepend=np.uint32(0))
        deltas[firsts] = positions[firsts] - previous[used]
        previous[used] = positions[ends - 1]
        data, offsets = encode_varints(deltas)
        begin = 0
        for rank, end in zip(used.tolist(), offsets[ends - 1].tolist(), strict=True):
            pieces[rank].append(data[begin:end])
            begin = end
    return {code: b"".join(piece) for code, piece in zip(present.tolist(), pieces, strict=True)}


def shards(codes: NDArray[np.uint32], keys: dict[int, int]) -> Iterator[tuple[int, Shard]]:
    """Each file with its least key. A frequent character gets a file to itself."""
    lists = _position_lists(codes)

    def key_of(code: int) -> int:
        return keys.get(code, code)

    def shard(members: list[int]) -> tuple[int, Shard]:
        data = [lists[code] for code in members]
        return key_of(members[0]), Shard(members, [len(item) for item in data], b"".join(data))

    members: list[int] = []
    filled = 0
    for _, same_key in groupby(sorted(lists, key=key_of), key_of):
        group = list(same_key)
        size = sum(len(lists[code]) + _ENTRY_BYTES for code in group)
        if members and filled + size > _SHARD_BYTES:
            yield shard(members)
            members, filled = [], 0
        members += group
        filled += size
    if members:
        yield shard(members)
