"""An argument parser whose own words come from the catalogue too."""

import argparse
import sys
from functools import cache

from guji.messages import Phrase, entries
from guji.messages.language import language_for


def translate_argparse() -> None:
    # argparse asks gettext for its words, and gettext would need compiled catalogues.
    vars(argparse)["_"] = _translated


def _translated(english: str) -> str:
    language = language_for(sys.stdout)
    if language == "en" or english not in _keys():
        return english
    return Phrase(_keys()[english]).text(language)


@cache
def _keys() -> dict[str, str]:
    return {texts["en"]: f"argparse.{name}" for name, texts in entries("argparse").items()}
