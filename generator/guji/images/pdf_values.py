"""Values of a PDF by their expected type. A file may hold anything under any key."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import pikepdf
from pikepdf import Name

_LARGEST = 1e9


def entry(owner: object, *keys: object) -> Any:
    """The value under the keys, one inside the other. None if the way there is broken."""
    for key in keys:
        is_dictionary = isinstance(owner, pikepdf.Dictionary | pikepdf.Stream)
        if not (is_dictionary and isinstance(key, str | Name)):
            return None
        owner = owner.get(key)  # type: ignore[attr-defined]
    return owner


def listed(value: object) -> list[Any]:
    """An array's items. A single value stands for an array of one."""
    if isinstance(value, pikepdf.Array):
        return list(value.as_list())
    return [] if value is None else [value]


def name_of(value: object) -> str:
    """A name with its slash, or "" for anything else. Bytes beyond ASCII stay escaped."""
    return value.unparse().decode("latin-1") if isinstance(value, Name) else ""


def number(value: object, default: float = 0) -> float:
    is_usable = isinstance(value, int | float | Decimal) and abs(float(value)) < _LARGEST
    return float(value) if is_usable else default  # type: ignore[arg-type]


def numbers(values: Iterable[object]) -> list[float]:
    return [number(value) for value in values]


def filters(stream: pikepdf.Object) -> list[str]:
    return [name_of(name) for name in listed(entry(stream, "/Filter"))]
