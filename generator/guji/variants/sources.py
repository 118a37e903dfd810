"""Reads the character tables: two installed packages, Unicode, and our own lists."""

import json
import unicodedata
from functools import cache
from importlib.resources import files

COMPATIBILITY_BLOCKS = (range(0xF900, 0xFB00), range(0x2F800, 0x2FA20))


def yitizi_links() -> dict[str, str]:
    """Each character with its variants, as the yitizi package has them."""
    links: dict[str, str] = json.loads((files("yitizi") / "yitizi.json").read_text("utf-8"))
    return links


def opencc_table(name: str) -> dict[str, str]:
    """One of OpenCC's character dictionaries: each character with what it converts to."""
    text = (files("opencc") / "dictionary" / f"{name}.txt").read_text("utf-8")
    return {key: "".join(forms) for key, *forms in map(str.split, text.splitlines())}


@cache
def traditional_forms() -> dict[str, str]:
    """Each simplified character with its traditional forms, itself included where it is one."""
    table = opencc_table("STCharacters")
    for traditional, simplified in opencc_table("TSCharacters").items():
        for form in simplified:
            if form != traditional and traditional not in table.get(form, ""):
                table[form] = table.get(form, form) + traditional
    return table


def compatibility_ideographs() -> dict[str, str]:
    """Each compatibility ideograph with the unified ideograph it duplicates."""
    characters = (chr(code) for block in COMPATIBILITY_BLOCKS for code in block)
    unified = {character: unicodedata.normalize("NFC", character) for character in characters}
    return {character: form for character, form in unified.items() if form != character}


def listed(name: str) -> list[str]:
    """The space-separated entries of one of our lists, without comments."""
    text = (files("guji.variants") / f"{name}.txt").read_text("utf-8")
    return [entry for line in text.splitlines() for entry in line.partition("#")[0].split()]
