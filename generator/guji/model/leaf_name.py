"""Leaf names (叶码): `0001`, `0002A`, `0003a`, `0003aB`. Delivery handbook, 10.3."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_FORM = re.compile(r"([0-9]{1,6})(?:\.0+)?([a-z]?)([AB]?)")


class LeafName(NamedTuple):
    """Tuples sort in reading order: 3A, 3B, then the same shot with a slip lifted, 3aA."""

    shot: int
    slip: str = ""
    side: str = ""  # A lies right of the spine, B left; empty for a whole shot

    def __str__(self) -> str:
        return f"{str(self.shot).zfill(4)}{self.slip}{self.side}"

    @property
    def whole(self) -> "LeafName":
        return LeafName(self.shot, self.slip)


@lru_cache(maxsize=4096)
def parse_leaf_name(text: str) -> LeafName | None:
    """Read a name, padded or not, in ASCII or full-width characters."""
    found = _FORM.fullmatch(unicodedata.normalize("NFKC", text).strip())
    return LeafName(int(found[1]), found[2], found[3]) if found else None


def short_leaf_name(name: str) -> str:
    """The name as contents and citations give it: `2B` for `0002B`."""
    return re.sub(r"^0+(?=[0-9])", "", name)


def is_spread(right: str, left: str) -> bool:
    """Whether two leaves are the halves of one shot."""
    return left.endswith("B") and right == f"{left[:-1]}A"
