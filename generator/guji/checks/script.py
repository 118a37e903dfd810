"""Finding simplified characters where traditional ones are required. Clause 6.2.1.3."""

from collections.abc import Iterable
from functools import cache

from guji.variants.table import simplified_only

_traditional_forms = cache(simplified_only)
_MOST_LISTED = 12


def simplified_in(text: str) -> list[str]:
    """Each once, in order."""
    forms = _traditional_forms()
    if forms.keys().isdisjoint(text):
        return []
    return [character for character in dict.fromkeys(text) if character in forms]


def listed(characters: Iterable[str]) -> str:
    """Simplified characters with their traditional forms: 书（書）、图（圖）."""
    forms = _traditional_forms()
    return "、".join([f"{each}（{forms[each]}）" for each in characters][:_MOST_LISTED])
