"""The static files that every page shares."""

import msgspec

from guji.model.settings import Settings
from guji.model.text import ignored_ranges
from guji.pages.strings import interface_strings
from guji.pages.theme import theme_files
from guji.work.writer import Writer


def write_assets(writer: Writer, settings: Settings) -> None:
    for name, path in theme_files(settings, "static").items():
        writer.write(f"static/{name}", path.read_bytes())
    site = {
        "language": settings.language,
        "baseUrl": settings.base_url,
        "strings": interface_strings(settings).table,
        "ignored": ignored_ranges(),
    }
    writer.write("static/site.js", b"window.gujiSite=" + msgspec.json.encode(site) + b";\n")
