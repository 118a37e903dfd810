"""The static files that every page shares."""

import re
import tomllib
from codecs import BOM_UTF8

import msgspec
from markupsafe import Markup

from guji.model.settings import Settings
from guji.model.text import ignored_ranges
from guji.pages.colours import colours_css
from guji.pages.strings import interface_strings, read_strings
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
    default_theme = theme_folders(settings)[-1]
    joined = tomllib.loads((default_theme / "joined.toml").read_text("utf-8"))
    files = _theme_statics(settings)
    # Every page loads site.js, so it leaves out the strings that a joined script carries itself.
    common = dict(interface_strings(settings).table)
    string_scripts = {}
    for part in {part for parts in joined.values() for part in parts}:
        if part.startswith("strings/"):
            keys = read_strings(default_theme / part, settings.language)
            own = msgspec.json.encode({key: common.pop(key) for key in keys})
            string_scripts[part] = b"Object.assign(gujiSite.strings," + own + b");"
    site = {
        "language": settings.language,
        "baseUrl": settings.base_url,
        "strings": common,
        "ignored": ignored_ranges(),
    }
    files["site.js"] = b'"use strict";window.gujiSite=' + msgspec.json.encode(site) + b";\n"
    for name, parts in joined.items():
        scripts = (string_scripts.get(part) or files[part].removeprefix(BOM_UTF8) for part in parts)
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
