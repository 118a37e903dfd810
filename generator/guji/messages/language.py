"""Which language a person is spoken to in."""

import locale
import os
import re
import sys
from typing import TextIO

from guji.messages import Language

_WINDOWS_CHINESE = 0x04  # the low byte of a Windows language identifier


def chosen_language() -> Language | None:
    """The language that GUJI_LANGUAGE names, if it is set."""
    name = os.environ.get("GUJI_LANGUAGE", "").strip()
    return language_named(name) if name else None


def language_for(stream: TextIO | None) -> Language:
    """The chosen language, else the system's on a terminal. Programs read English."""
    is_terminal = stream is not None and stream.isatty()
    return chosen_language() or (system_language() if is_terminal else "en")


def system_language() -> Language:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable):
            is_plain = name.partition(".")[0] in ("C", "POSIX")
            # As in gettext, LANGUAGE refines any locale but the plain one.
            return "en" if is_plain else language_named(os.environ.get("LANGUAGE") or name)
    if sys.platform == "win32":
        import ctypes

        identifier = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        if identifier & 0xFF == _WINDOWS_CHINESE:
            return language_named(locale.windows_locale.get(identifier, "zh"))
    return "en"


def language_named(name: str) -> Language:
    """From a tag such as zh-Hant, or a locale such as zh_TW.UTF-8."""
    parts = re.split(r"[-_.@]", name.lower().partition(":")[0])
    if parts[0] != "zh":
        return "en"
    is_traditional = "hans" not in parts and bool({"hant", "tw", "hk", "mo", "cht"} & set(parts))
    return "zh-Hant" if is_traditional else "zh-Hans"
