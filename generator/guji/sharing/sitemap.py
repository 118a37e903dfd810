"""sitemap.xml, by the Sitemaps protocol 0.9."""

from collections.abc import Iterable, Sequence
from html import escape

from guji.model.addresses import book_uri, public_url, volume_uri
from guji.model.content import Menu
from guji.model.published import BookSummary
from guji.work.writer import Writer

URLS_TO_A_FILE = 50_000  # the protocol's limit


def write_sitemap(writer: Writer, base_url: str, books: Sequence[BookSummary], menu: Menu) -> None:
    def write(name: str, root: str, tag: str, uris: Iterable[str]) -> str:
        rows = (f"<{tag}><loc>{escape(public_url(base_url, uri))}</loc></{tag}>" for uri in uris)
        opening = f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">'
        declaration = '<?xml version="1.0" encoding="UTF-8"?>'
        writer.write_lines(name, [declaration, opening, *rows, f"</{root}>"])
        return name

    uris = ["index.html", "catalogue.html", *(item.uri for item in menu)]
    for book in books:
        uris.append(book_uri(book.id))
        uris += (volume_uri(book.id, volume.name) for volume in book.volumes if volume.leaf_count)
    if len(uris) <= URLS_TO_A_FILE:
        write("sitemap.xml", "urlset", "url", uris)
        return
    names = [
        write(f"sitemap-{number}.xml", "urlset", "url", uris[first : first + URLS_TO_A_FILE])
        for number, first in enumerate(range(0, len(uris), URLS_TO_A_FILE), 1)
    ]
    write("sitemap.xml", "sitemapindex", "sitemap", names)
