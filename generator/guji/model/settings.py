"""What a publisher can set in guji.toml."""

from typing import Literal

from msgspec import Struct

Language = Literal["zh-Hans", "zh-Hant", "en"]
Publication = Literal["whole", "record", "none"]


class ImageSettings(Struct, frozen=True):
    profile: Literal["full", "screen", "none"] = "full"
    format: Literal["jpeg", "webp"] = "jpeg"


class VariantSettings(Struct, frozen=True):
    """Pairs of characters, each written as a string of two."""

    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()


class BookSettings(Struct, frozen=True):
    """One `[[books]]` table. What it says of a 丛书 holds for its parts, unless they say otherwise."""

    id: str
    publish: Publication | None = None
    layout: str = ""  # the folder name of the 版式 package that has this book's layout


class CheckSettings(Struct, frozen=True):
    """The rules that get another severity than their own."""

    error: tuple[str, ...] = ()
    warning: tuple[str, ...] = ()
    info: tuple[str, ...] = ()


class Settings(Struct, frozen=True):
    format: Literal[1] = 1
    title: str = ""
    language: Language = "zh-Hans"
    base_url: str = ""
    sources: tuple[str, ...] = ()
    theme: str = ""  # a folder whose files replace the default theme's, one by one
    folder: str = ""  # where guji.toml lies; set by guji, not in the file
    internal_details: bool = False  # publish staff names and acquisition details
    books: tuple[BookSettings, ...] = ()
    check: CheckSettings = CheckSettings()
    images: ImageSettings = ImageSettings()
    variants: VariantSettings = VariantSettings()
