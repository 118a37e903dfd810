"""Guessing a rare character's common form from what else stands between its neighbours.

A *frame* is two neighbours of a character: the two before it, one on each side, or the two after.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from guji.collation.text import Codes, code_table
from guji.variants.readings import readings
from guji.variants.table import is_common, representatives

Keys = TypeVar("Keys", int, NDArray[np.int64])

_FRAMES = ((-2, -1), (-1, 1), (1, 2))
_REACH = 2
_CODES = 0x110000
_SIEVE = (1 << 24) - 3  # a prime
# A character that fills less of a frame than this gets no vote from it.
_LEAST_SHARE = 0.01
# A character that is read like the rare one has this many times its votes.
_SAME_READING = 12
# A likely form has at least this many votes, and this many times those of the next character.
_LEAST_VOTES = 3.0
_LEAST_LEAD = 2.0
# For one that is read differently. A small site has many such by chance.
_LEAST_VOTES_OTHERWISE = 12.0


def _frame_key(kind: int, one: Keys, other: Keys) -> Keys:
    return (kind * _CODES + one) * _CODES + other


class FormGuesser:
    """Give it the uses of the rare characters, then let it read the whole text."""

    def __init__(self, variants: dict[str, str], counts: Counter[str]) -> None:
        self._folded = code_table(representatives(variants)).astype(np.int64)
        self._counts, self._readings = counts, readings()
        # For each rare character, the frames of each different context that it has.
        self._contexts: defaultdict[str, set[tuple[int, ...]]] = defaultdict(set)
        self._fillers: defaultdict[int, dict[str, int]] = defaultdict(dict)

    def add_use(self, codes: Codes, position: int) -> None:
        near = self._folded[codes[position - _REACH : position + _REACH + 1]].tolist()
        pairs = [(near[_REACH + first], near[_REACH + second]) for first, second in _FRAMES]
        keys = (_frame_key(kind, *pair) for kind, pair in enumerate(pairs) if all(pair))
        self._contexts[chr(codes[position])].add(tuple(keys))

    def read(self, streams: Iterable[Codes]) -> None:
        """Count what fills the frames. A stream has a break, code 0, at each end."""
        own = {key for contexts in self._contexts.values() for keys in contexts for key in keys}
        wanted = np.array(sorted(own), np.int64)
        if not own:
            return
        may_be_wanted = np.zeros(_SIEVE, np.bool_)  # far quicker than looking each frame up
        may_be_wanted[wanted % _SIEVE] = True
        found = []
        for codes in streams:
            folded = self._folded[codes]
            for kind, (first, second) in enumerate(_FRAMES):
                keys = _frame_key(kind, np.roll(folded, -first), np.roll(folded, -second))
                at = np.flatnonzero(may_be_wanted[keys % _SIEVE] & (codes > 0))
                numbers = np.searchsorted(wanted, keys[at]) % len(wanted)
                found.append((numbers * _CODES + codes[at])[wanted[numbers] == keys[at]])
        pairs, counts = np.unique(np.concatenate(found), return_counts=True)
        numbers, fillers = np.divmod(pairs, _CODES)
        is_usual = counts >= _LEAST_SHARE * np.bincount(numbers, counts)[numbers]
        rows = np.column_stack([wanted[numbers], fillers, counts])[is_usual]
        for key, code, count in rows.tolist():
            self._fillers[key][chr(code)] = count

    def likely_form(self, character: str) -> str:
        """A common character, or nothing if none is clearly ahead."""
        own_readings = self._readings_of(character)
        scores = {}
        for other, votes in self._votes(character).items():
            if is_common(other) and self._readings_of(other):
                # 之 fits many frames and says little.
                scores[other] = votes * 10 / math.log2(2 + self._counts[other])
                if own_readings & self._readings_of(other):
                    scores[other] *= _SAME_READING
        if not scores:
            return ""
        best = max(scores, key=lambda other: scores[other])
        word = self._folded[ord(best)]
        rivals = (score for other, score in scores.items() if self._folded[ord(other)] != word)
        is_read_alike = own_readings & self._readings_of(best)
        least = _LEAST_VOTES if is_read_alike else _LEAST_VOTES_OTHERWISE
        is_ahead = scores[best] >= max(least, _LEAST_LEAD * max(rivals, default=0))
        return best if is_ahead else ""

    def _votes(self, character: str) -> dict[str, float]:
        """Each context shares its votes among the fillers. One that fits twice gets most."""
        votes: defaultdict[str, float] = defaultdict(float)
        for keys in sorted(self._contexts[character]):
            shares = defaultdict(list)
            for key in keys:
                fillers = self._fillers[key]
                total = sum(fillers.values()) - fillers.get(character, 0) + 1
                for other, count in fillers.items():
                    shares[other].append(count / total)
            for other, own in shares.items():
                votes[other] += sum(own) * len(own)
        return votes

    def _readings_of(self, character: str) -> set[str]:
        return set(filter(None, self._readings.get(ord(character), "").split(",")))
