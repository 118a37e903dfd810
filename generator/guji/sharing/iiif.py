"""A manifest for each book, and their collection, by IIIF Presentation API 3.0."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.parse import quote

import msgspec

from guji.fulltext.chunks import leaf_texts
from guji.library.contents import read_contents
from guji.model.addresses import book_uri, leaf_link, manifest_uri, public_url
from guji.model.headings import depths
from guji.model.leaf_name import is_spread, short_leaf_name
from guji.model.published import BookSummary, Scan, VolumeSummary, WrittenVolume
from guji.model.settings import Settings
from guji.pages.metadata import LITERARY_CHINESE
from guji.pages.record_table import record_sections
from guji.pages.strings import interface_strings, site_title
from guji.pages.volume import volume_title
from guji.work.writer import Writer

_CONTEXT = "http://iiif.io/api/presentation/3/context.json"
_BLANK_SIZE = (1250, 2000)  # of a leaf that has text and no picture
Json = dict[str, Any]


def _chinese(*values: str) -> Json:
    return {"zh-Hant": list(values)}


def _image(base_url: str, uri: str) -> Json:
    kind = "image/webp" if uri.endswith(".webp") else "image/jpeg"
    return {"id": public_url(base_url, uri), "type": "Image", "format": kind}


def _reference(base_url: str, book: BookSummary) -> Json:
    url = public_url(base_url, manifest_uri(book.id))
    cover = {"thumbnail": [_image(base_url, book.cover.thumbnail)]} if book.cover else {}
    return {"id": url, "type": "Manifest", "label": _chinese(book.title), **cover}


def write_collection(writer: Writer, settings: Settings, books: Sequence[BookSummary]) -> None:
    collection = {
        "@context": _CONTEXT,
        "id": f"{settings.base_url}collection.json",
        "type": "Collection",
        "label": {settings.language: [site_title(settings)]},
        "items": [_reference(settings.base_url, book) for book in books if book.is_readable],
    }
    writer.write("collection.json", msgspec.json.encode(collection))


class Manifest:
    def __init__(
        self, settings: Settings, book: BookSummary, volumes: Mapping[str, WrittenVolume]
    ) -> None:
        self._settings, self._book, self._volumes = settings, book, volumes
        self._base, self._strings = settings.base_url, interface_strings(settings)
        self._ids = public_url(self._base, f"books/{book.id}/iiif")

    def write(self, writer: Writer) -> None:
        head = self._description() | {"structures": self._ranges(writer.root)}
        # Canvases are written as they are made: a book may have tens of thousands.
        with writer.open(manifest_uri(self._book.id)) as stream:
            stream.write(msgspec.json.encode(head)[:-1] + b',"items":[\n')
            for number, canvas in enumerate(self._canvases(writer.root)):
                if number:
                    stream.write(b",\n")
                stream.write(msgspec.json.encode(canvas))
            stream.write(b"]}\n")

    def _description(self) -> Json:
        book, language = self._book, self._settings.language
        rows = [row for _, own in record_sections(self._settings, book.record) for row in own]
        page = {"id": public_url(self._base, book_uri(book.id)), "type": "Text"}
        description = {
            "@context": _CONTEXT,
            **_reference(self._base, book),
            "viewingDirection": "right-to-left",
            "behavior": ["paged"],
            "metadata": [
                {"label": {language: [row.label]}, "value": _chinese(*map(_not_html, row.values))}
                for row in rows
            ],
            "homepage": [page | {"label": _chinese(book.title), "format": "text/html"}],
            "partOf": [{"id": f"{self._base}collection.json", "type": "Collection"}],
        }
        if credit := [f.value for f in book.record.all("collectionUnit", "rights") if f.value]:
            label = {language: [self._strings("attribution")]}
            value = _chinese(*map(_not_html, credit))
            description["requiredStatement"] = {"label": label, "value": value}
        return description

    def _canvas_id(self, volume: str, leaf: str) -> str:
        return f"{self._ids}/{quote(volume)}/{quote(leaf, safe='')}"

    def _canvases(self, site: Path) -> Iterator[Json]:
        is_first = True
        for volume in self._book.volumes:
            if not (written := self._volumes.get(volume.name)):
                continue
            texts = dict(leaf_texts(site, written.chunks))
            spreads = {leaf for pair in pairwise(texts) if is_spread(*pair) for leaf in pair}
            for leaf, text in texts.items():
                canvas = self._canvas(volume, leaf, written.scans.get(leaf), text)
                if spreads and leaf not in spreads and not is_first:
                    # Shown alone, so that the halves after it still pair as they were shot.
                    canvas["behavior"] = ["facing-pages"]
                is_first = False
                yield canvas

    def _canvas(self, volume: VolumeSummary, leaf: str, scan: Scan | None, text: str) -> Json:
        own = self._canvas_id(volume.name, leaf)
        width, height = (scan.width, scan.height) if scan else _BLANK_SIZE

        def page(motivation: str, body: Json) -> list[Json]:
            note = {"id": f"{own}/{motivation}/1", "type": "Annotation", "motivation": motivation}
            items = [note | {"body": body, "target": own}]
            return [{"id": f"{own}/{motivation}", "type": "AnnotationPage", "items": items}]

        label = f"{volume_title(self._strings, volume)} {short_leaf_name(leaf)}"
        canvas: Json = {"id": own, "type": "Canvas", "label": _chinese(label), "items": []}
        canvas |= {"width": width, "height": height}
        if scan:
            picture = _image(self._base, scan.full) | {"width": width, "height": height}
            canvas["items"] = page("painting", picture)
            canvas["thumbnail"] = [_image(self._base, scan.thumbnail)]
            link = self._base + leaf_link(self._book.id, volume.name, leaf)
            canvas["homepage"] = [{"id": link, "type": "Text", "label": _chinese(label)}]
        if text:
            body = {"type": "TextualBody", "format": "text/plain", "language": LITERARY_CHINESE}
            canvas["annotations"] = page("supplementing", body | {"value": text})
        return canvas

    def _ranges(self, site: Path) -> list[Json]:
        """Each contents entry leads to the leaf on which it begins. Without any, each volume."""
        book = self._book
        contents = read_contents(site, book.id) if book.contents_digest else []
        rows = [(e.level, e.title, e.volume, e.leaf) for e in contents if e.linked] or [
            (1, volume_title(self._strings, volume), volume.name, volume.first_leaf)
            for volume in book.volumes
            if volume.leaf_count
        ]
        lists: list[list[Json]] = [[]]  # the one that is open at each depth
        nested = zip(depths(row[0] for row in rows), rows, strict=True)
        for number, (depth, (_, title, volume, leaf)) in enumerate(nested, 1):
            items = [{"id": self._canvas_id(volume, leaf), "type": "Canvas"}]
            own = {"id": f"{self._ids}/range-{number}", "type": "Range", "label": _chinese(title)}
            lists[depth].append(own | {"items": items})
            lists[depth + 1 :] = [items]
        return lists[0]


def _not_html(value: str) -> str:
    """Viewers take a value for HTML if it begins with < (section 4.5), and some always do."""
    return value.replace("<", "＜")
