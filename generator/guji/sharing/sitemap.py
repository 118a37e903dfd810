"""sitemap.xml, by the Sitemaps protocol 0.9."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from guji.model.addresses import book_uri, public_url, volume_uri
from guji.model.content import Menu
from guji.model.published import BookSummary
from guji.work.writer import Writer

URLS_TO_A_FILE = 50_000  # the protocol's limit


def write_sitemap(writer: Writer, base_url: str, books: Sequence[BookSummary], menu: Menu) -> None:
    uris = ["index.html", "catalogue.html", *(item.uri for item in menu)]
    for book in books:
        uris.append(book_uri(book.id))
        uris += (volume_uri(book.id, volume.name) for volume in book.volumes if volume.leaf_count)
    if len(uris) <= URLS_TO_A_FILE:
        writer.write_lines("sitemap.xml", _lines("urlset", "url", base_url, uris))
        return
    names = []
    for number, first in enumerate(range(0, len(uris), URLS_TO_A_FILE), 1):
        name = f"sitemap-{number}.xml"
        part = uris[first : first + URLS_TO_A_FILE]
        writer.write_lines(name, _lines("urlset", "url", base_url, part))
        names.append(name)
    writer.write_lines("sitemap.xml", _lines("sitemapindex", "sitemap", base_url, names))


def _lines(root: str, tag: str, base_url: str, uris: Iterable[str]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">'
    for uri in uris:
        yield f"<{tag}><loc>{escape(public_url(base_url, uri))}</loc></{tag}>"
    yield f"</{root}>"
