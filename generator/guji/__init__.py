"""Turn digitised Chinese ancient books into a static, searchable website.

Each verb of the command line is a function here. They load on first use, to keep start-up quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from guji.commands import VERBS
from guji.errors import GujiError

if TYPE_CHECKING:
    from guji.commands.build import build
    from guji.commands.check import check
    from guji.commands.export import export
    from guji.commands.find import find
    from guji.commands.init import init
    from guji.commands.pack import pack
    from guji.commands.search import search
    from guji.commands.serve import serve
    from guji.commands.show import show

__version__ = "0.2.0"

__all__ = [
    "GujiError",
    "build",
    "check",
    "export",
    "find",
    "init",
    "pack",
    "search",
    "serve",
    "show",
]


def __getattr__(name: str) -> object:
    if name not in VERBS:
        raise AttributeError(f"module 'guji' has no attribute {name!r}")
    return getattr(import_module(f"guji.commands.{name}"), name)
