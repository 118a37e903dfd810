"""The static files that every page shares."""

import re
import tomllib
from codecs import BOM_UTF8

import msgspec
from markupsafe import Markup

from guji.model.settings import Settings
from guji.model.text import ignored_ranges
from guji.pages.colours import colours_css
from guji.pages.strings import interface_strings
from guji.pages.theme import theme_files, theme_folders
from guji.work.writer import Writer

# Chromium then compiles a script while it downloads, and not bit by bit while it runs.
_COMPILE_AHEAD = b"//# allFunctionsCalledOnLoad\n"
_RELATIVE_URL = re.compile(r"""((?:url\(\s*["']?|@import\s*["'])(?![\s"'/#]|[\w+.-]+:))""")


def write_assets(writer: Writer, settings: Settings) -> None:
    for name, content in static_files(settings).items():
        writer.write(f"static/{name}", content)


def static_files(settings: Settings) -> dict[str, bytes]:
    """The contents of a site's static/, by name."""
    files = _theme_statics(settings)
    site = {
        "language": settings.language,
        "baseUrl": settings.base_url,
        "strings": interface_strings(settings).table,
        "ignored": ignored_ranges(),
    }
    files["site.js"] = b'"use strict";window.gujiSite=' + msgspec.json.encode(site) + b";\n"
    joined = tomllib.loads((theme_folders(settings)[-1] / "joined.toml").read_text("utf-8"))
    for name, parts in joined.items():
        scripts = (files[part].removeprefix(BOM_UTF8) for part in parts)
        files[name] = _COMPILE_AHEAD + b"\n;\n".join(scripts)
    return files


def inline_css(settings: Settings, *names: str) -> Markup:
    """Style sheets of static/css/, for a style element of a page at the site's root."""
    files = _theme_statics(settings)
    css = "\n".join(files[f"css/{name}"].decode("utf-8-sig", "replace") for name in names)
    return Markup(_RELATIVE_URL.sub(r"\1static/css/", css).replace("</", "<\\/"))


def _theme_statics(settings: Settings) -> dict[str, bytes]:
    files = {name: path.read_bytes() for name, path in theme_files(settings, "static").items()}
    files["css/base.css"] += colours_css(settings.colours).encode()
    return files
