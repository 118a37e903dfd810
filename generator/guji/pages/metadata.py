"""A book's record for reference managers and search engines."""

from collections.abc import Sequence
from urllib.parse import quote, urlencode

from msgspec import Struct

from guji.library.related import Related
from guji.model.addresses import book_uri, public_url
from guji.model.imprint import imprint
from guji.model.published import BookSummary

LITERARY_CHINESE = "lzh"


class PageMetadata(Struct):
    tags: list[tuple[str, str]]  # Dublin Core and Highwire
    coins: str  # OpenURL, which alone can give the place and the edition
    linked_data: dict[str, object]  # schema.org


def page_metadata(book: BookSummary, related: Sequence[Related], base_url: str) -> PageMetadata:
    record, facts = book.record, imprint(book)
    url = public_url(base_url, book_uri(book.id)) if base_url else ""
    cover_url = public_url(base_url, book.cover.screen) if base_url and book.cover else ""
    year, abstract = str(record.year or ""), record.first("abstract")
    others = [p.value for p in record.people if p.value and p.value not in facts.authors]
    series = [other for other in related if other.kind == "series"]
    tags = [
        ("DC.type", "book"),
        ("DC.title", book.title),
        *(("DC.creator", name) for name in facts.authors),
        *(("DC.contributor", name) for name in others),
        ("DC.publisher", facts.publisher),
        ("DC.date", year),
        ("DC.language", LITERARY_CHINESE),
        ("DC.identifier", url),
        ("DC.rights", record.first("rights")),
        *(("DC.subject", name) for name in record.classes),
        ("citation_title", book.title),
        *(("citation_author", name) for name in facts.authors),
        ("citation_publisher", facts.publisher),
        ("citation_publication_date", year),
        ("description", abstract or " ".join([book.title, *facts.statements])),
    ]
    open_url = [
        ("ctx_ver", "Z39.88-2004"),
        ("rft_val_fmt", "info:ofi/fmt:kev:mtx:book"),
        ("rft.genre", "book"),
        ("rft.btitle", book.title),
        *(("rft.au", name) for name in facts.authors),
        ("rft.pub", facts.publisher),
        ("rft.place", facts.place),
        ("rft.date", year),
        ("rft.edition", facts.edition),
        *(("rft.series", other.title) for other in series[:1]),
        ("rft_id", url),
    ]
    linked_data: dict[str, object] = {
        "@context": "https://schema.org",
        "@type": "Book",
        "name": book.title,
        "identifier": book.id,
        "url": url,
        "author": [_thing("Person", name) for name in facts.authors],
        "contributor": [_thing("Person", name) for name in others],
        "publisher": _thing("Organization", facts.publisher),
        "provider": _thing("Organization", facts.holder),
        "datePublished": year.zfill(4) if year else "",
        "bookEdition": facts.edition,
        "inLanguage": LITERARY_CHINESE,
        "genre": record.classes,
        "abstract": abstract,
        "isPartOf": [_thing("Book", other.title) for other in series],
        "image": cover_url,
    }
    return PageMetadata(
        tags=[(name, value) for name, value in tags if value],
        coins=urlencode([(key, value) for key, value in open_url if value], quote_via=quote),
        linked_data={key: value for key, value in linked_data.items() if value},
    )


def _thing(kind: str, name: str) -> dict[str, str]:
    return {"@type": kind, "name": name} if name else {}
