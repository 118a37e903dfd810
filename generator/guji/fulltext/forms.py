"""The variant table as the engines hold it: a line for each character, it first, then its forms.

A key, the least of a line, decides which file holds a character's positions. The forms of one
character mostly share a key, so a query with variants loads no more files than one without.
"""

from pathlib import Path

from guji.variants.settings import VariantSettings
from guji.work.writer import read_data

_FORMAT_1_PIECES = 32


def variant_lines(settings: VariantSettings) -> str:
    from guji.variants.table import variant_table

    return "".join(f"\n{typed}{forms}" for typed, forms in sorted(variant_table(settings).items()))


def forms_of(lines: str, character: str) -> list[tuple[str, int]]:
    """The forms that a typed character finds, each with its key."""

    def line(first: str) -> str:
        return first + lines.partition(f"\n{first}")[2].partition("\n")[0]

    return [(form, ord(min(line(form)))) for form in line(character)]


def table_of(lines: str) -> dict[str, str]:
    """The inverse of `variant_lines`."""
    return {line[0]: line[1:] for line in lines.split("\n") if line}


def keys_of(lines: str) -> dict[int, int]:
    return {ord(typed): ord(min(typed + forms)) for typed, forms in table_of(lines).items()}


def format_1_table(site: Path, name: str) -> dict[str, str]:
    table = {}
    for number in range(_FORMAT_1_PIECES):
        piece = read_data(site, f"search/forms/{name}-{number}.js", dict[str, tuple[str, str]])
        table.update({typed: forms[1:] for typed, (forms, _) in piece.items()})
    return table


def format_1_forms(site: Path, name: str, character: str) -> list[tuple[str, int]]:
    """As `forms_of`, in an index that keeps the table in files of its own."""
    uri = f"search/forms/{name}-{ord(character) % _FORMAT_1_PIECES}.js"
    piece = read_data(site, uri, dict[str, tuple[str, str]])
    forms, keys = piece.get(character, (character, character))
    return [(form, ord(key)) for form, key in zip(forms, keys, strict=True)]
