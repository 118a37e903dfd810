"""The variant table as the engines load it: for a typed character, its forms and their keys.

A key decides which file holds a character's positions. The forms of one character mostly share a
key, so a query with variants loads no more files than one without.
"""

from pathlib import Path

import msgspec

from guji.fulltext.format import FORM_PIECES, forms_uri
from guji.model.settings import VariantSettings
from guji.work.writer import Writer, digest, read_data

# The character itself comes first in both strings.
Piece = dict[str, tuple[str, str]]


def write_forms(writer: Writer, settings: VariantSettings) -> str:
    from guji.variants.table import variant_table

    table = variant_table(settings)
    keys = {character: min(character + others) for character, others in table.items()}
    pieces: list[Piece] = [{} for _ in range(FORM_PIECES)]
    for character in sorted(table):
        forms = character + table[character]
        pieces[ord(character) % FORM_PIECES][character] = (
            forms,
            "".join(keys.get(f, f) for f in forms),
        )
    name = digest(msgspec.json.encode(pieces))[:8]
    for number, piece in enumerate(pieces):
        writer.write_data(forms_uri(name, number), piece)
    return name


def read_piece(site: Path, name: str, number: int) -> Piece:
    return read_data(site, forms_uri(name, number), Piece)


def read_keys(site: Path, name: str) -> dict[int, int]:
    pieces = (read_piece(site, name, number) for number in range(FORM_PIECES))
    return {
        ord(character): ord(keys[0]) for piece in pieces for character, (_, keys) in piece.items()
    }
