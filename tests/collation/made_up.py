"""Seeded texts and editions of them. A text is a string in which （） hold the notes."""

import random
import re

from deliveries import write_book
from guji.collation.comparison import Comparison
from guji.collation.text import BookText
from guji.fulltext.chunks import write_volume_chunks
from guji.model.published import ShownLeaf
from guji.model.text import Run
from guji.variants.settings import VariantSettings
from guji.variants.table import variant_table
from guji.work.writer import Writer

TABLE = variant_table(VariantSettings())
FEW_VARIANTS = {character: TABLE[character] for character in "會㑹会發发髮樹𣗳"}
# No two of these are forms of one word.
PLAIN = [chr(code) for code in range(0x4E00, 0x6000) if chr(code) not in TABLE][:600]
LEAF_LENGTH = 90
BASE, OTHER, STRANGER, FIRST, LATE = (f"99991302026910{number}" for number in range(5))
PLANTS, RECUT = "999913020260901", "999913020260991"


def prose(seed, length):
    return "".join(random.Random(seed).choices(PLAIN, k=length))


def bare(text):
    """The characters that count, by a rule of the tests' own."""
    return re.sub("[（），。「」\n]", "", text)


def leaves_of(text, length=LEAF_LENGTH):
    """Each leaf's text by its name. A note that runs over a break is closed and opened again."""
    leaves, in_note = {}, False
    for number, start in enumerate(range(0, max(len(text), 1), length), 1):
        own = ("（" if in_note else "") + text[start : start + length]
        in_note = own.rfind("（") > own.rfind("）")
        leaves[f"{number:04d}"] = (own + ("）" if in_note else "")).replace("（）", "")
    return leaves


def write_edition(root, book, text, *, length=LEAF_LENGTH, **more):
    """A delivery, with twenty leaves to a volume."""
    leaves = list(leaves_of(text, length).items())
    volumes = {
        f"{at // 20 + 1:04d}": dict(leaves[at : at + 20]) for at in range(0, len(leaves), 20)
    }
    return write_book(root, volumes, book=book, **more)


def stored(folder, text, *, by_machine=False):
    """The text as a site's chunks, with no build."""
    leaves = []
    for name, own in leaves_of(text).items():
        pieces = re.split("[（）]", own)
        runs = (Run(piece, note=at % 2 == 1) for at, piece in enumerate(pieces) if piece)
        leaves.append(ShownLeaf(name, tuple(runs), by_machine=by_machine))
    return {"0001": write_volume_chunks(Writer(folder), leaves, runs_on=False)}


def compare(folder, a, b, variants=FEW_VARIANTS):
    texts = (BookText(folder, stored(folder, text)) for text in (a, b))
    return Comparison(*texts, variants)
