"""The `[variants]` table of guji.toml."""

from msgspec import Struct


class VariantSettings(Struct, frozen=True):
    """Pairs of characters, each written as a string of two."""

    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
