"""The note in each published picture that says which content it was made from.

It names no path. Since it lies inside the picture, it moves with the site, needs no file of its
own, and goes when the picture of a withheld book does.
"""

import base64
import hashlib
import re

import msgspec

from guji.digests import digest
from guji.messages import Phrase
from guji.model.book import ScanSource

_PREFIX = b"guji-picture-1:"  # with the version of the note's format
_BLANK_CHECKSUM = b"0" * 16
_NOTE = re.compile(re.escape(_PREFIX) + rb"([A-Za-z0-9+/=]+):([0-9a-f]{16})")


class Provenance(msgspec.Struct, frozen=True, omit_defaults=True):
    content: str  # `content_key` of the scan
    recipe: int
    size: tuple[int, int]  # of the leaf, with every pixel
    spine: float = 0
    warnings: tuple[tuple[str, Phrase], ...] = ()  # each with its rule's id


def content_key(source: ScanSource, data: bytes) -> str:
    """Names a leaf's picture wherever its file lies. `data` is `page_bytes(source)`."""
    cut = f"-{source.half}{source.spine or ''}" if source.half else ""
    return hashlib.sha256(data).hexdigest()[:32] + cut


def unsealed_note(provenance: Provenance) -> bytes:
    """To embed in a picture as it is encoded. `sealed` completes it."""
    return _PREFIX + base64.b64encode(msgspec.json.encode(provenance)) + b":" + _BLANK_CHECKSUM


def sealed(picture: bytes) -> bytes:
    """The picture with its own checksum in its note."""
    return picture.replace(b":" + _BLANK_CHECKSUM, b":" + digest(picture).encode(), 1)


def read_provenance(picture: bytes) -> Provenance | None:
    """None if the picture has no note, or was altered or cut short since it was made."""
    note = _NOTE.search(picture)
    if not note:
        return None
    unsealed = picture[: note.start(2)] + _BLANK_CHECKSUM + picture[note.end(2) :]
    if digest(unsealed).encode() != note[2]:
        return None
    try:
        return msgspec.json.decode(base64.b64decode(note[1]), type=Provenance)
    except (ValueError, msgspec.DecodeError):
        return None
