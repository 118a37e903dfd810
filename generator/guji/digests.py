"""Short names made from content."""

import hashlib


def digest(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=8).hexdigest()
