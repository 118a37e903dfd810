"""Every rule with its clause, severity and rate. Its words are in `messages/rules/`."""

import pkgutil
from functools import cache
from importlib import import_module

from guji.model.findings import Rule


@cache
def all_rules() -> dict[str, Rule]:
    """By id, from every module of this package."""
    modules = (import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__))
    values = (value for module in modules for value in vars(module).values())
    rules = {value.id: value for value in values if isinstance(value, Rule)}
    return dict(sorted(rules.items()))
