"""Markdown as HTML, with links that work from any page."""

import re
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.extensions.toc import TocExtension, slugify_unicode
from markdown.treeprocessors import Treeprocessor

from guji.model.addresses import page_uri


class _RelativeLinks(Treeprocessor):
    """Links are written from the site's root, and may name a page by its Markdown file."""

    def __init__(self, to_root: str) -> None:
        super().__init__()
        self._to_root = to_root

    def run(self, root: Element) -> None:
        for element in root.iter():
            for name in {"href", "src"} & set(element.attrib):
                element.set(name, self._link(element.attrib[name]))

    def _link(self, link: str) -> str:
        # An e-mail address arrives as placeholders, which begin with U+0002.
        if re.match(r"[a-zA-Z][\w+.-]*:|[/#\x02]", link):
            return link
        if page := re.fullmatch(r"(?:\./)?([^/#]+)\.md(#.*)?", link):
            uri = "index.html" if page[1] == "index" else page_uri(unquote(page[1]))
            link = quote(uri) + (page[2] or "")
        return self._to_root + link


def markdown_html(text: str, uri: str, top_level: int) -> str:
    headings = TocExtension(baselevel=top_level, slugify=slugify_unicode)
    converter = Markdown(extensions=["extra", "sane_lists", headings], output_format="html")
    links = _RelativeLinks(to_root="../" * uri.count("/"))
    converter.treeprocessors.register(links, "links", 1)
    return converter.convert(text)
