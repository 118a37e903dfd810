"""Reading guji.toml, and settling sources and settings between it and the command line."""

import difflib
import os
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import replace

from guji import limits
from guji.errors import GujiError
from guji.model.findings import BadFile
from guji.model.settings import NOT_IN_THE_FILE, Settings
from guji.model.source import SourceFile
from guji.readers.decoding import decode
from guji.readers.files import read_bytes

CONFIG_NAME = "guji.toml"
CONTENT = Path("content")
SITE = Path("site")

PathLike = str | os.PathLike[str]
Sources = PathLike | Sequence[PathLike] | None


class Project(NamedTuple):
    sources: list[Path]
    settings: Settings


def load_project(sources: Sources = None, config: PathLike | None = None) -> Project:
    """Take the config from --config, else from the one folder named, else from content/.

    A folder with a guji.toml stands for the sources that the file lists.
    """
    listed = [sources] if isinstance(sources, str | os.PathLike) else sources or ()
    named = [Path(source) for source in listed]
    homes = [folder for folder in named or [CONTENT] if (folder / CONFIG_NAME).is_file()]
    if config is None and len(homes) > 1:
        raise GujiError(
            f"{homes[0]} and {homes[1]} each have a {CONFIG_NAME}. Choose with --config."
        )
    file = Path(config) if config else homes[0] / CONFIG_NAME if homes else None
    if file is None:
        if not named and not CONTENT.is_dir():
            raise GujiError(
                f"no source was named, and there is no {CONTENT}/ here. Name a delivery."
            )
        return Project(
            named or [CONTENT], Settings(folder="" if named else str(CONTENT.absolute()))
        )
    settings = read_settings(file)
    own = [file.parent / source for source in settings.sources] or [file.parent]
    home = file.parent.resolve()
    expanded = [
        path for source in named for path in (own if source.resolve() == home else [source])
    ]
    return Project(expanded or own, settings)


def read_settings(file: Path) -> Settings:
    if not file.is_file():
        raise GujiError(f"{file} does not exist. Check the path after --config.")
    try:
        data = read_bytes(SourceFile(str(file), file.stat().st_size, 0), limits.TEXT_BYTES)
        table = tomllib.loads(decode(data, str(file), []))
    except BadFile as error:
        raise GujiError(str(error.finding)) from None
    except tomllib.TOMLDecodeError as error:
        raise GujiError(
            f"{file} is not valid TOML: {error}. Put text in straight quotes, "
            "and a Windows path in single ones: 'D:\\books'."
        ) from None
    if isinstance(table.get("format"), int) and table["format"] > 1:
        raise GujiError(
            f"{file} has format {table['format']}; this guji reads format 1. Upgrade guji."
        )
    _check_keys(table, msgspec.inspect.type_info(Settings), "", file)
    try:
        settings = msgspec.convert(table, Settings)
    except msgspec.ValidationError as error:
        cause = re.sub(r" - at `\$\.(.*)`$", r" for `\1`", str(error))
        cause = re.sub(r"`str` matching regex '.*'", 'a colour like "#a8321f"', cause)
        raise GujiError(f"{file}: {cause}. Correct that value.") from None
    if settings.theme:
        theme = (file.parent / settings.theme).absolute()
        if not theme.is_dir():
            raise GujiError(f"{file}: the theme folder {theme} does not exist. Correct `theme`.")
        settings = replace(settings, theme=str(theme))
    return replace(
        settings, folder=str(file.parent.absolute()), base_url=checked_base_url(settings.base_url)
    )


def _check_keys(value: Any, kind: msgspec.inspect.Type, prefix: str, file: Path) -> None:
    if isinstance(kind, msgspec.inspect.LiteralType) and value not in kind.values:
        choices = ", ".join(map(str, kind.values))
        raise GujiError(f"{file}: `{prefix[:-1]}` is {value!r}. Use one of: {choices}.")
    if isinstance(kind, msgspec.inspect.VarTupleType) and isinstance(value, list):
        for inner in value:
            _check_keys(inner, kind.item_type, prefix, file)
    if not isinstance(value, dict):
        return
    if isinstance(kind, msgspec.inspect.StructType):
        fields = {f.encode_name: f.type for f in kind.fields if f.name not in NOT_IN_THE_FILE}
        for key, inner in value.items():
            if key not in fields:
                nearest = difflib.get_close_matches(key.lower(), fields, n=1, cutoff=0)[0]
                raise GujiError(
                    f"{file}: unknown key `{prefix}{key}`. Did you mean `{prefix}{nearest}`?"
                )
            _check_keys(inner, fields[key], f"{prefix}{key}.", file)


def checked_base_url(url: str) -> str:
    """The site's public address, ending in a slash."""
    if url and not re.fullmatch(r"https?://[^\s/?#\"<>\\]+(/[^\s?#\"<>\\]*)?", url):
        raise GujiError(f"the base URL {url} is not like https://example.org/books/. Correct it.")
    return url and url.rstrip("/") + "/"
