"""Reads the character tables: installed packages, Unicode, and our own lists."""

import json
import unicodedata
from functools import cache
from importlib.resources import files

# Compatibility ideographs and Kangxi radicals, whose twins Unicode's normalisation gives.
_NORMALISED_BLOCKS = (range(0xF900, 0xFB00), range(0x2F800, 0x2FA20), range(0x2F00, 0x2FD6))
# GBK gave the 80 characters of its row FE private-use codes in order, from this one on.
_GBK_FIRST_PRIVATE = 0xE815
_GBK_ROW_FE = [bytes([0xFE, cell]) for cell in range(0x50, 0xA1) if cell != 0x7F]
# Python's codec follows GB 18030-2000, which still left these in private use.
_ENCODED_LATER = {
    "\ue816": "\U00020087",
    "\ue817": "\U00020089",
    "\ue818": "\U000200cc",
    "\ue81e": "\u9fb4",
    "\ue826": "\u9fb5",
    "\ue82b": "\u9fb6",
    "\ue82c": "\u9fb7",
    "\ue831": "\U000215d7",
    "\ue832": "\u9fb8",
    "\ue83b": "\U0002298f",
    "\ue843": "\u9fb9",
    "\ue854": "\u9fba",
    "\ue855": "\U000241fe",
    "\ue864": "\u9fbb",
}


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


@cache
def duplicates() -> dict[str, str]:
    """Each second code for an ideograph, with that ideograph.

    They are compatibility ideographs, the radical signs that PDF fonts map to, and the
    private-use codes of GBK.
    """
    characters = (chr(code) for block in _NORMALISED_BLOCKS for code in block)
    table = {character: unicodedata.normalize("NFKC", character) for character in characters}
    table |= {entry[0]: entry[1] for entry in listed("radicals")}
    for code, encoded in enumerate(_GBK_ROW_FE, _GBK_FIRST_PRIVATE):
        character = _ENCODED_LATER.get(chr(code)) or encoded.decode("gb18030")
        table[chr(code)] = table.get(character, character)
    return {character: twin for character, twin in table.items() if twin != character}


def listed(name: str) -> list[str]:
    """The space-separated entries of one of our lists, without comments."""
    text = (files("guji.variants") / f"{name}.txt").read_text("utf-8")
    return [entry for line in text.splitlines() for entry in line.partition("#")[0].split()]
