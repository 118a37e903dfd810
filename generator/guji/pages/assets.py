"""The static files that every page shares."""

import tomllib
from codecs import BOM_UTF8

import msgspec

from guji.model.settings import Settings
from guji.model.text import ignored_ranges
from guji.pages.colours import colours_css
from guji.pages.strings import interface_strings
from guji.pages.theme import theme_files, theme_folders
from guji.work.writer import Writer


def write_assets(writer: Writer, settings: Settings) -> None:
    files = {name: path.read_bytes() for name, path in theme_files(settings, "static").items()}
    files["css/base.css"] += colours_css(settings.colours).encode()
    site = {
        "language": settings.language,
        "baseUrl": settings.base_url,
        "strings": interface_strings(settings).table,
        "ignored": ignored_ranges(),
    }
    files["site.js"] = b'"use strict";window.gujiSite=' + msgspec.json.encode(site) + b";\n"
    joined = tomllib.loads((theme_folders(settings)[-1] / "joined.toml").read_text("utf-8"))
    for name, parts in joined.items():
        seam = b"\n;\n" if name.endswith(".js") else b"\n"
        files[name] = seam.join(files[part].removeprefix(BOM_UTF8) for part in parts)
    for name, content in files.items():
        writer.write(f"static/{name}", content)
