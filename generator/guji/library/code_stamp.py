"""A name for all the code and data that shape guji's output, for use in cache keys."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from guji.digests import digest
from guji.library.survey import survey

# These hold tables that people correct in place, with no new version, so each file counts.
_SURVEYED_PACKAGES = ("guji", "opencc", "pypinyin", "yitizi")


def code_stamp(themes: Iterable[Path] = ()) -> str:
    """Changes when guji, a theme, Python or any installed package does. It imports nothing."""
    files = survey([*_package_folders(), *themes]).stamp
    return digest(ascii((files, sys.version, sorted(_installations()))).encode())


def _package_folders() -> Iterator[Path]:
    for name in _SURVEYED_PACKAGES:
        if spec := find_spec(name):
            yield from map(Path, spec.submodule_search_locations or ())


def _installations() -> set[tuple[str, int]]:
    """Each installed package's name and version, with the time when it was installed.

    All count: a list of guji's own would go stale, and would miss what those depend on.
    """
    found = set()
    for folder in sys.path:
        with suppress(OSError), os.scandir(folder or os.curdir) as entries:
            for entry in entries:
                if entry.name.endswith((".dist-info", ".egg-info")):
                    found.add((entry.name, entry.stat().st_mtime_ns))
    return found
