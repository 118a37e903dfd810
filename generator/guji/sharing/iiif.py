"""A manifest for each book, and their collection, by IIIF Presentation API 3.0."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

import msgspec

from guji import limits
from guji.library.contents import read_contents
from guji.model.addresses import book_uri, manifest_uri, public_url
from guji.model.leaf_name import is_spread
from guji.model.published import BookSummary, WrittenVolume
from guji.model.settings import Settings
from guji.pages.record_table import record_sections
from guji.pages.strings import interface_strings, site_title
from guji.pages.volume import volume_title
from guji.sharing.canvases import (
    CONTEXT,
    Canvas,
    Json,
    canvas_json,
    chinese,
    iiif_uri,
    image,
    write_canvas_files,
)
from guji.sharing.ranges import Section, Start, nest
from guji.work.writer import Writer


def _reference(base_url: str, book: BookSummary, kind: str) -> Json:
    url = public_url(base_url, manifest_uri(book.id))
    cover = {"thumbnail": [image(base_url, book.cover.thumbnail)]} if book.cover else {}
    return {"id": url, "type": kind, "label": chinese(book.title), **cover}


def write_collection(writer: Writer, settings: Settings, books: Sequence[BookSummary]) -> None:
    collection = {
        "@context": CONTEXT,
        "id": f"{settings.base_url}collection.json",
        "type": "Collection",
        "label": {settings.language: [site_title(settings)]},
        "items": [
            _reference(settings.base_url, book, "Collection" if book.in_parts else "Manifest")
            for book in books
            if book.is_readable
        ],
    }
    writer.write("collection.json", msgspec.json.encode(collection))


class BookManifest:
    """Making one writes the files that the manifest refers to."""

    def __init__(
        self,
        writer: Writer,
        settings: Settings,
        book: BookSummary,
        volumes: Mapping[str, WrittenVolume],
    ) -> None:
        self._writer, self._settings, self._book = writer, settings, book
        self._base, self._strings = settings.base_url, interface_strings(settings)
        self._canvases = list(write_canvas_files(writer, settings, book, volumes))
        self._sections = nest(self._starts(), len(self._canvases))

    def write(self) -> bool:
        """True if the book is too long for one manifest, and is a collection of several."""
        uri = manifest_uri(self._book.id)
        whole = self._manifest(range(len(self._canvases)), self._description("Manifest"))
        if len(whole) <= limits.GENERATED_BYTES:
            self._writer.write(uri, whole)
            return False
        by_volume = groupby(range(len(self._canvases)), lambda at: self._canvases[at].volume)
        spans = (list(places) for _, places in by_volume)
        parts = [part for span in spans for part in self._write_parts(range(span[0], span[-1] + 1))]
        collection = self._description("Collection") | {"behavior": ["multi-part"], "items": parts}
        self._writer.write(uri, msgspec.json.encode(collection))
        return True

    def _write_parts(self, leaves: range) -> Iterator[Json]:
        """A manifest for a volume, or for each half of one that is still too long."""
        first = self._canvases[leaves.start]
        uri = iiif_uri(self._book.id, f"{first.volume}.from-{first.leaf}.json")
        label = chinese(f"{self._book.title} {first.label}")
        own = {"id": public_url(self._base, uri), "type": "Manifest", "label": label}
        whole = {"id": public_url(self._base, manifest_uri(self._book.id)), "type": "Collection"}
        manifest = self._manifest(leaves, self._description("Manifest") | own | {"partOf": [whole]})
        if len(manifest) <= limits.GENERATED_BYTES or len(leaves) <= 2:
            self._writer.write(uri, manifest)
            yield own
            return
        middle = leaves[len(leaves) // 2]
        if self._is_spread(middle - 1, middle):
            middle += 1
        yield from self._write_parts(range(leaves.start, middle))
        yield from self._write_parts(range(middle, leaves.stop))

    def _description(self, kind: str) -> Json:
        book, language = self._book, self._settings.language
        rows = [row for _, own in record_sections(self._settings, book.record) for row in own]
        page = {"id": public_url(self._base, book_uri(book.id)), "type": "Text"}
        description = {
            "@context": CONTEXT,
            **_reference(self._base, book, kind),
            "viewingDirection": "right-to-left",
            "metadata": [
                {"label": {language: [row.label]}, "value": chinese(*map(_not_html, row.values))}
                for row in rows
            ],
            "homepage": [page | {"label": chinese(book.title), "format": "text/html"}],
            "partOf": [{"id": f"{self._base}collection.json", "type": "Collection"}],
        }
        if credit := [f.value for f in book.record.all("collectionUnit", "rights") if f.value]:
            label = {language: [self._strings("attribution")]}
            value = chinese(*map(_not_html, credit))
            description["requiredStatement"] = {"label": label, "value": value}
        return description

    def _manifest(self, leaves: range, description: Json) -> bytes:
        halves = {at for pair in pairwise(leaves) if self._is_spread(*pair) for at in pair}
        items = []
        if leaves.start in halves:  # a paged manifest shows its first canvas alone
            items.append(msgspec.json.encode(self._blank_before(self._canvases[leaves.start])))
        for at in leaves:
            canvas = canvas_json(self._canvases[at], self._base, self._book.id)
            if halves and at not in halves and items:
                # Shown alone, so that the halves after it still pair as they were shot.
                canvas["behavior"] = ["facing-pages"]
            items.append(msgspec.json.encode(canvas))
        manifest = description | {"behavior": ["paged" if halves else "individuals"]}
        if ranges := self._ranges(self._sections, leaves):
            manifest["structures"] = ranges
        # Each canvas is kept as bytes, since a book may have tens of thousands.
        return msgspec.json.encode(manifest | {"items": list(map(msgspec.Raw, items))})

    def _is_spread(self, right: int, left: int) -> bool:
        first, second = self._canvases[right], self._canvases[left]
        return first.volume == second.volume and is_spread(first.leaf, second.leaf)

    @staticmethod
    def _blank_before(first: Canvas) -> Json:
        blank = {"id": f"{first.id}/before", "type": "Canvas", "label": {"none": ["—"]}}
        return blank | first.size._asdict() | {"items": []}

    def _starts(self) -> list[Start]:
        """Where each contents entry begins. Without any, each volume."""
        book, canvases = self._book, self._canvases
        places = {(canvas.volume, canvas.leaf): at for at, canvas in enumerate(canvases)}
        contents = read_contents(self._writer.root, book.id) if book.contents_digest else []
        starts = [
            Start(entry.level, entry.title, at, number in canvases[at].entries_after_text)
            for number, entry in enumerate(contents)
            if entry.linked and (at := places.get((entry.volume, entry.leaf))) is not None
        ]
        return starts or [
            Start(1, volume_title(self._strings, volume), places[volume.name, volume.first_leaf])
            for volume in book.volumes
            if volume.leaf_count
        ]

    def _ranges(self, sections: Sequence[Section], leaves: range) -> list[Json]:
        """The sections, as far as they lie on these leaves."""
        ranges = []
        for section in sections:
            if section.first >= leaves.stop or section.end <= leaves.start:
                continue
            own = (self._canvases[at].id for at in section.own_leaves if at in leaves)
            items: list[Json] = [{"id": url, "type": "Canvas"} for url in own]
            items += self._ranges(section.subsections, leaves)
            url = public_url(self._base, iiif_uri(self._book.id, f"range-{section.number}"))
            if items:
                label = chinese(section.title)
                ranges.append({"id": url, "type": "Range", "label": label, "items": items})
        return ranges


def _not_html(value: str) -> str:
    """Viewers take a value for HTML if it begins with < (section 4.5), and some always do."""
    return value.replace("<", "＜")
