"""A 版式 package of three sheets that uses every tag and attribute of the layout standard."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree
from lxml.builder import E

from draw_samples.layout_format import format_file
from draw_samples.layout_plan import BOOK, SHEETS, VOLUME
from draw_samples.layout_sheet import Sheet, jpeg, page_xml


def _xml(root: etree._Element) -> bytes:
    return etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True)


def layout_package(font: Path) -> Iterator[tuple[str, bytes]]:
    folder = f"{BOOK}/{VOLUME}"
    yield f"{BOOK}/book.xml", _xml(E.book(E.volume(name=VOLUME), title=f"{BOOK}：一卷"))
    yield f"{folder}/volume.xml", _xml(E.volume(*(E.page(file=f"{n:03d}.xml") for n in (1, 2, 3))))
    yield f"{folder}/Format.xml", _xml(format_file())
    for number, columns in enumerate(SHEETS, 1):
        sheet = Sheet(number, font)
        sheet.rule()
        if number == 1:
            sheet.cut("魚尾.jpg", (848, 515, 952, 595))
        yield (
            f"{folder}/XML/{number:03d}.xml",
            _xml(E.root(page_xml(sheet, columns), version="1.0")),
        )
        yield f"{folder}/Image/{number:03d}.jpg", jpeg(sheet.picture)
        yield from ((f"{folder}/Cutout/{name}", data) for name, data in sheet.cutouts.items())
