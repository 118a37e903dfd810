"""What a publisher can set in guji.toml."""

from typing import Literal

from msgspec import Struct

Language = Literal["zh-Hans", "zh-Hant", "en"]


class ImageSettings(Struct, frozen=True):
    profile: Literal["full", "screen", "none"] = "full"
    format: Literal["jpeg", "webp"] = "jpeg"


class VariantSettings(Struct, frozen=True):
    """Pairs of characters, each written as a string of two."""

    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()


class Settings(Struct, frozen=True):
    format: Literal[1] = 1
    title: str = ""
    language: Language = "zh-Hans"
    base_url: str = ""
    sources: tuple[str, ...] = ()
    theme: str = ""  # a folder whose files replace the default theme's, one by one
    images: ImageSettings = ImageSettings()
    variants: VariantSettings = VariantSettings()
