"""Checking the arguments of the Python API against its annotations."""

import inspect
import os
from collections.abc import Callable, Collection, Iterable
from functools import wraps
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from guji.errors import GujiError
from guji.messages import Phrase, phrase

_NAMES: dict[type, str | Phrase] = {
    str: phrase("api.text"),
    int: phrase("api.whole_number"),
    bool: phrase("api.truth"),
    os.PathLike: phrase("api.path"),
    NoneType: "None",
}


def with_checked_arguments(function: Callable[..., object]) -> Callable[..., object]:
    """The function, refusing a wrong argument by name before any work begins."""
    signature = inspect.signature(function)

    @wraps(function)
    def checked(*arguments: object, **keywords: object) -> object:
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError:
            return function(*arguments, **keywords)  # Python's own message names the function
        for name, value in given.items():
            kind = signature.parameters[name].annotation
            if not _fits(value, kind):
                problem = phrase(
                    "api.wrong_argument",
                    function=function.__name__,
                    name=name,
                    value=repr(value)[:80],
                    choices=_choices(kind),
                )
                raise GujiError(problem)
        return function(*arguments, **keywords)

    return checked


def _fits(value: object, kind: Any) -> bool:
    origin, inner = get_origin(kind) or kind, get_args(kind)
    if origin in (Union, UnionType):
        return any(_fits(value, option) for option in inner)
    if origin is Literal:
        return value in inner
    if origin is bool:
        return value in (True, False, None)
    if inner and issubclass(origin, Iterable):
        # A string would be taken apart into its characters.
        if isinstance(value, str | bytes) or not isinstance(value, Iterable):
            return False
        return not isinstance(value, Collection) or all(_fits(item, inner[0]) for item in value)
    return isinstance(value, origin)


def _choices(kind: Any) -> tuple[str | Phrase, ...]:
    origin, inner = get_origin(kind) or kind, get_args(kind)
    if origin in (Union, UnionType):
        return tuple(choice for option in inner for choice in _choices(option))
    if origin is Literal:
        return tuple(map(repr, inner))
    if inner and issubclass(origin, Iterable):
        return (phrase("api.list"),)
    return (_NAMES.get(origin, origin.__name__),)
