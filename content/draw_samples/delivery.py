"""The samples as delivery packages. Delivery handbook, clause 11."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree
from lxml.builder import E
from lxml.etree import _Element as Element

from draw_samples.binding import Leaf, bind
from draw_samples.catalogue import BOOK, PARTS, SERIES, Work, record
from draw_samples.dual_layer import dual_layer_pdf
from draw_samples.masters import masters
from draw_samples.typeset import Heading
from draw_samples.woodblock import DPI
from draw_samples.workbooks import workbooks

Files = Iterator[tuple[str, bytes]]  # path and content
Volumes = list[list[Leaf]]


def book_package(font: Path) -> Files:
    volumes = [bind(font, plan) for plan in BOOK.volumes]
    yield from _objects(BOOK.id, "", volumes)
    yield from _masters(BOOK.id, volumes)
    structure, contents = (
        _structure("structure", BOOK, volumes),
        _contents("catalog", BOOK, volumes),
    )
    yield from _metadata(BOOK, E.book(E.metadata(*record(BOOK)), structure, contents), volumes)


def series_package(font: Path) -> Files:
    bound = {part: [bind(font, plan) for plan in part.volumes] for part in PARTS}
    for part, volumes in bound.items():
        yield from _objects(SERIES.id, f"{part.id}/", volumes)
    root = E.books(
        E.metadata(
            E.seriesInfo(*record(SERIES)), *(E("sub-seriesInfo", *record(part)) for part in PARTS)
        ),
        E.structure(*(_structure("separateStructure", *pair) for pair in bound.items())),
        E.catalog(*(_contents("catalogue", *pair) for pair in bound.items())),
    )
    shelved = [volume for own in bound.values() for volume in own]
    yield from _masters(SERIES.id, shelved)  # a 丛书's are not split by part
    yield from _metadata(SERIES, root, shelved)


def _objects(package: str, part_folder: str, volumes: Volumes) -> Files:
    for number, leaves in enumerate(volumes, 1):
        for leaf in leaves:
            stem = f"{part_folder}{number:04d}/{leaf.name}"
            # Far below the handbook's 500 KB, to keep the repository small.
            size = 8_000 + 14_000 * bool(leaf.page.characters) + 650 * len(leaf.page.characters)
            yield f"{package}/object/PDF/{stem}.pdf", dual_layer_pdf(*leaf.page, DPI, size)
            yield f"{package}/object/TXT/{stem}.txt", f"{leaf.txt}\n".encode()


def _masters(package: str, volumes: Volumes) -> Files:
    for number, leaves in enumerate(volumes, 1):
        for name, tiff in masters(leaves):
            yield f"{package}/object/TIFF/{number:04d}/{name}.tif", tiff


def _metadata(work: Work, root: Element, volumes: Volumes) -> Files:
    xml = etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True)
    yield f"{work.id}/metadata/{work.id}.xml", xml
    for path, data in workbooks(work, volumes).items():
        yield f"{work.id}/{path}", data


def _structure(tag: str, work: Work, volumes: Volumes) -> Element:
    structure = E(tag, bookID=work.id)
    for number, (plan, leaves) in enumerate(zip(work.volumes, volumes, strict=True), 1):
        volume = E.volume(internalSequenceNumber=str(number), volumeTitle=plan.title)
        volume.attrib.update({"volumeName": f"{number:04d}", "fileNumber": str(len(leaves))})
        structure.append(volume)
    return structure


def _contents(tag: str, work: Work, volumes: Volumes) -> Element:
    entries = [(Heading(1, work.title, work.author), 1, "0001")]
    for number, leaves in enumerate(volumes, 1):
        entries += [(heading, number, leaf.name) for leaf in leaves for heading in leaf.headings]
    contents = E(tag, bookID=work.id)
    for sequence, (heading, number, name) in enumerate(entries, 1):
        attributes = {
            "internalSequenceNumber": str(sequence),
            "levelNumber": str(heading.level),
            "volumeTitleAndArticleTitle": heading.title,
            "articleAuthor": heading.author and f"（清）{heading.author}",
            "volumeName": f"{number:04d}",
            "page": name.lstrip("0"),
        }
        contents.append(E.catalogItem({key: value for key, value in attributes.items() if value}))
    return contents
