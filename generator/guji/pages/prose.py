"""The publisher's own words: pages and introductions."""

from markupsafe import Markup

from guji.model.content import Menu, MenuItem
from guji.model.settings import Settings
from guji.pages.render import render
from guji.work.writer import Writer


def prose(text: str, uri: str, *, top_level: int = 2) -> Markup:
    """Convert Markdown for the page at `uri`. The publisher's own HTML passes through."""
    if not text:
        return Markup()
    from guji.pages.markdown_html import markdown_html  # slow to load, and many sites have none

    return Markup(markdown_html(text, uri, top_level))


def write_page(writer: Writer, settings: Settings, menu: Menu, item: MenuItem, text: str) -> None:
    body = prose(text, item.uri, top_level=1)
    page = render(settings, "page.html", item.uri, menu=menu, title=item.title, body=body)
    writer.write(item.uri, page)
