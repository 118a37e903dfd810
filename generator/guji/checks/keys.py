"""Names for a fault and for a file that stay the same wherever their delivery lies."""

import hashlib
import re

from guji.digests import digest
from guji.model.findings import Finding


def content_digest(data: bytes) -> str:
    """A file's SHA-256, as the manifest lists it."""
    return hashlib.sha256(data).hexdigest()


def finding_key(finding: Finding) -> str:
    place = (finding.book, finding.volume, finding.leaf)
    return fault_key(finding.rule.id, place, finding.path, finding.detail.en)


def fault_key(rule: str, place: tuple[str, str, str], path: str, message: str) -> str:
    """`place` is the book, volume and leaf."""
    folder_ends = [separator.end() for separator in re.finditer(r"(?<=.)[\\/]", path)]
    # A message may name a second file. Drop the folders that the two share.
    for end in reversed(folder_ends):
        message = message.replace(path[:end], "")
    name = path[folder_ends[-1] :] if folder_ends else path
    return digest(repr((rule, *place, name, message)).encode())
