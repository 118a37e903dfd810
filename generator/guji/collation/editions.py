"""Finding the books that are editions of one work, from samples of their main text.

A book's *sample* is its phrases with the least hashes, so two books sample the same phrases.
Only books that have a sampled phrase in common are compared.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

import numpy as np

from guji.collation.anchors import Hashes, phrase_hashes
from guji.collation.text import Chunks, Codes, code_table, text_chunks
from guji.variants.settings import VariantSettings
from guji.variants.table import representatives, variant_table

_SAMPLE_SIZE = 512
# Editions share at least this much of the shorter book's phrases, and this many of the sample.
_LEAST_SHARE = 0.4
_LEAST_SHARED = 12
# A book is compared with this many of those that have one of its phrases, and paired with as many.
_NEIGHBOURS = 8
_NO_LIMIT = np.uint64(2**64 - 1)


@cache
def _folding(settings: VariantSettings) -> Codes:
    return code_table(representatives(variant_table(settings)))


def sample_of(site: Path, chunks: Chunks, variants: VariantSettings) -> bytes:
    sample = np.empty(0, np.uint64)
    for chunk in text_chunks(site, chunks):
        codes = chunk.streams.codes(0)
        hashes = phrase_hashes(_folding(variants).take(codes[codes > 0]))
        sample = np.union1d(sample, hashes[hashes < _limit(sample)])[:_SAMPLE_SIZE]
    return sample.astype("<u8").tobytes()


def _limit(sample: Hashes) -> np.uint64:
    """The sample holds every phrase of its book up to this hash."""
    return np.uint64(sample[-1]) if len(sample) == _SAMPLE_SIZE else _NO_LIMIT


def find_editions(samples: Mapping[str, bytes]) -> list[tuple[str, str]]:
    """Pairs of ids, the lesser first. The most alike come first."""
    ids = sorted(samples)
    hashes = [np.frombuffer(samples[book], "<u8") for book in ids]
    shares = {(a, b): _shared_part(hashes[a], hashes[b]) for a, b in _candidates(hashes)}
    paired: Counter[int] = Counter()
    pairs = []
    for a, b in sorted(shares, key=lambda pair: (-shares[pair], pair)):
        if shares[a, b] >= _LEAST_SHARE and min(paired[a], paired[b]) < _NEIGHBOURS:
            paired.update((a, b))
            pairs.append((ids[a], ids[b]))
    return pairs


def _candidates(samples: list[Hashes]) -> Iterator[tuple[int, int]]:
    """Books with several sampled phrases in common. The work grows in step with the library."""
    if not samples:
        return
    hashes = np.concatenate(samples)
    books = np.repeat(np.arange(len(samples)), list(map(len, samples)))
    order = np.argsort(hashes, kind="stable")
    hashes, books = hashes[order], books[order]
    pairs = []
    for distance in range(1, _NEIGHBOURS + 1):
        same = np.flatnonzero(hashes[:-distance] == hashes[distance:])
        pairs.append(books[same] * len(samples) + books[same + distance])
    numbers, counts = np.unique(np.concatenate(pairs), return_counts=True)
    for number in numbers[counts >= _LEAST_SHARED].tolist():
        yield divmod(number, len(samples))


def _shared_part(a: Hashes, b: Hashes) -> float:
    """An estimate of how much of the shorter book's text the other has."""
    limit = min(_limit(a), _limit(b))
    a, b = a[a <= limit], b[b <= limit]
    return len(np.intersect1d(a, b, assume_unique=True)) / min(len(a), len(b))
