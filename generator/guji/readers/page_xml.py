"""PAGE XML, as OCR and transcription programs write it: one page's lines with their boxes."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import Literal

from lxml import etree

from guji.messages import phrase
from guji.model.findings import BadFile, Finding
from guji.model.layout import Character, Font, Line, Page, Rect, bounds
from guji.model.source import SourceFile
from guji.readers.files import read_start
from guji.readers.layout.pages import file_key
from guji.readers.xml import (
    Element,
    attributes,
    descendants,
    own_text,
    read_xml,
    root_tag,
    tag,
    whole_number,
)
from guji.rules import holdings as rules

# `furniture` is what every leaf repeats: the centre strip, running titles and leaf numbers.
_Role = Literal["text", "note", "marginal", "furniture"]
# The schema's own types, and what projects write in `custom`.
_FURNITURE = re.compile(
    "metadata|header|footer|page.?n|numbering|running|signature|catch|版心|[书書][口耳]|[页頁叶葉][码碼]"
)
_MARGINAL = re.compile("margin|眉批|旁批|[栏欄]外|天[头頭]")
_NOTE = re.compile("comment|note|gloss|annotation|small|double|interlinear|[注註]|小字")
_CUSTOM_TYPE = re.compile(r"structure\s*\{[^}]*?type:\s*([^;}]+)")
_COORDINATE = r"(-?\d{1,7}(?:\.\d+)?)"
_POINT = re.compile(rf"{_COORDINATE}\s*,\s*{_COORDINATE}")
_CHARACTER = re.compile(r"\S[\u0300-\u036f\ufe00-\ufe0f\U000e0100-\U000e01ef]*")
_IMAGE_NAME = re.compile(r"imageFilename\s*=\s*[\"']([^\"']*)")
_DEFAULT_DPI = 300
_INK = 0.88  # of a box
_WIDEST_NOTE = 0.68  # of a large line's width


def is_page_xml(file: SourceFile) -> bool:
    try:
        return file.suffix == ".xml" and root_tag(file) == "pcgts"
    except BadFile:
        return False


def image_name(file: SourceFile) -> str:
    """The name of the picture that it transcribes, from the start of the file alone."""
    try:
        found = _IMAGE_NAME.search(read_start(file, 16384).decode("utf-8", "replace"))
    except BadFile:
        return ""
    return file_key(html.unescape(found[1])) if found else ""


def read_page_xml(file: SourceFile, findings: list[Finding]) -> Page:
    """Raises BadFile if it cannot be read."""
    element = next(descendants(read_xml(file, findings).root, "page"), None)
    if element is None:
        raise BadFile(rules.PAGE_XML.at(file.path, phrase("input.page_xml_empty")))
    regions = sorted(descendants(element, "textregion"), key=_from_the_right)
    lines = [each for region in regions for each in _region_lines(region, file.path, findings)]
    for role, line in lines:
        line.small = role == "note"
    body = [line for role, line in lines if role in ("text", "note")]
    if not any(line.small for line in body):
        _mark_notes_by_width(body)
    _set_fonts(lines)
    extent = bounds([Rect(0, 0, 1, 1), *(line.box for _, line in lines)])
    values = attributes(element)
    width = whole_number(values.get("imagewidth", "")) or extent.right
    height = whole_number(values.get("imageheight", "")) or extent.bottom
    view = Rect(0, 0, width, height)
    return Page(
        view=view,
        frame=bounds([line.box for line in body]) if body else view,
        dpi=whole_number(values.get("imagexresolution", "")) or _DEFAULT_DPI,
        lines=[line for role, line in lines if role != "furniture"],
        fixed_lines=[line for role, line in lines if role == "furniture"],
        is_ordered=True,
    )


def _set_fonts(lines: list[tuple[_Role, Line]]) -> None:
    """One size for each kind of line. Boxes are drawn loosely, and those of notes overlap."""
    kinds: dict[tuple[_Role, bool], list[Character]] = defaultdict(list)
    for role, line in lines:
        kinds[role, line.small] += line.characters
    for (role, _), characters in kinds.items():
        size = _INK * median(min(each.box.width, each.box.height) for each in characters)
        for character in characters:
            character.font = Font(size=size, outside=role == "marginal")


def _from_the_right(region: Element) -> float:
    box = _box(region)
    return -box.x if box else 0


def find_gutter(page: Page) -> float:
    """The widest gap between lines near the middle of a whole shot, as a share of its width."""
    width, frame = page.view.width, page.frame
    centres = sorted(line.box.x for line in page.lines if not line.characters[0].font.outside)
    gaps = [
        (right - left, (left + right) / 2)
        for left, right in pairwise(centres)
        if abs((left + right) / 2 - width / 2) < width / 10
    ]
    if gaps:
        return max(gaps)[1] / width
    # Only one half is written, so the cut goes beside its text.
    edges = [edge for edge in (frame.left, frame.right) if abs(edge - width / 2) < width / 10]
    return edges[0] / width if edges else 0.5


def _children(parent: Element, name: str) -> list[Element]:
    return [child for child in parent.iterchildren(etree.Element) if tag(child) == name]


def _region_lines(
    region: Element, path: str, findings: list[Finding]
) -> Iterator[tuple[_Role, Line]]:
    elements = [line for line in _children(region, "textline") if _text(line)]
    for element in elements:
        box = _box(element) or _box_on_baseline(element)
        if box:
            yield _role(element, region), _line(element, box)
        else:
            detail = phrase("input.line_without_box", text=_text(element))
            findings.append(rules.PAGE_XML.at(path, detail, line=element.sourceline or 0))
    box = _box(region)
    if box and not elements and not _children(region, "textregion"):
        yield from ((_role(region, region), line) for line in _columns(_text(region), box))


def _type(element: Element) -> str:
    values = attributes(element)
    custom = _CUSTOM_TYPE.search(values.get("custom", ""))
    return f"{values.get('type', '')} {custom[1] if custom else ''}".lower()


def _role(line: Element, region: Element) -> _Role:
    types = f"{_type(region)} {_type(line)}"
    if _FURNITURE.search(types):
        return "furniture"
    if _MARGINAL.search(types):
        return "marginal"
    return "note" if _NOTE.search(types) else "text"


def _text(element: Element) -> str:
    """Its main reading, which has the lowest index, or else that of its words or glyphs."""
    readings = _children(element, "textequiv")
    readings.sort(key=lambda reading: whole_number(attributes(reading).get("index", "")) or 0)
    for reading in readings:
        texts = (*_children(reading, "unicode"), *_children(reading, "plaintext"))
        if text := next(filter(None, map(own_text, texts)), ""):
            return text
    return "".join(map(_text, _children(element, "word") or _children(element, "glyph")))


def _points(element: Element, name: str) -> list[Rect]:
    pairs: list[tuple[str, str]] = []
    for outline in _children(element, name):
        listed = (f"{point.get('x')},{point.get('y')}" for point in _children(outline, "point"))
        pairs += _POINT.findall(" ".join([outline.get("points", ""), *listed]))
    return [Rect(float(x), float(y), float(x), float(y)) for x, y in pairs]


def _box(element: Element) -> Rect | None:
    points = _points(element, "coords")
    box = bounds(points) if points else None
    return box if box and box.width and box.height else None


def _box_on_baseline(line: Element) -> Rect | None:
    """For a line that has only a baseline, taking its characters as square."""
    points = _points(line, "baseline")
    if not points:
        return None
    box = bounds(points)
    size = max(box.width, box.height) / len(_CHARACTER.findall(_text(line)))
    if box.height > box.width:
        return box._replace(left=box.x - size / 2, right=box.x + size / 2)
    return box._replace(top=box.y - size, bottom=box.y) if size else None


def _line(element: Element, box: Rect) -> Line:
    """Each character has its glyph's box, else its share of its word's or of the line's."""
    texts = _CHARACTER.findall(_text(element))
    is_vertical = box.height >= box.width or len(texts) == 1
    for name in ("glyph", "word"):
        characters: list[Character] = []
        for part in descendants(element, name):
            if own := _box(part):
                characters += _share(_CHARACTER.findall(_text(part)), own, is_vertical=is_vertical)
        if len(characters) == len(texts):
            # The line's own text may have been corrected since.
            boxes = (character.box for character in characters)
            return Line([Character(*pair) for pair in zip(texts, boxes, strict=True)], is_vertical)
    return Line(_share(texts, box, is_vertical=is_vertical), is_vertical)


def _share(texts: list[str], box: Rect, *, is_vertical: bool) -> list[Character]:
    step = (box.height if is_vertical else box.width) / max(len(texts), 1)
    characters = []
    for at, text in enumerate(texts):
        if is_vertical:
            own = box._replace(top=box.top + at * step, bottom=box.top + (at + 1) * step)
        else:
            own = box._replace(left=box.left + at * step, right=box.left + (at + 1) * step)
        characters.append(Character(text, own))
    return characters


def _columns(text: str, box: Rect) -> Iterator[Line]:
    """For a region that has text but no lines: each line of the text is a column of it."""
    columns = [texts for line in text.split("\n") if (texts := _CHARACTER.findall(line))]
    for at, texts in enumerate(columns):
        width, step = box.width / len(columns), box.height / max(map(len, columns))
        right = box.right - at * width
        own = Rect(right - width, box.top, right, box.top + step * len(texts))
        yield Line(_share(texts, own, is_vertical=True))


def _mark_notes_by_width(lines: list[Line]) -> None:
    """Where no line is labelled as a note, the lines of about half the width are notes."""
    upright = [(line.box, line) for line in lines if line.vertical]
    widths = sorted(box.width for box, _ in upright)
    if not widths:
        return
    large = widths[len(widths) * 9 // 10]
    narrow = [(box, line) for box, line in upright if box.width < _WIDEST_NOTE * large]

    def are_a_pair(one: Rect, other: Rect) -> bool:
        is_level = abs(one.top - other.top) < large
        return is_level and large / 4 < abs(one.x - other.x) < _WIDEST_NOTE * large

    # Without a pair in one column, the narrow lines are the text and the wide ones are titles.
    if any(are_a_pair(one, other) for one, _ in narrow for other, _ in narrow):
        for _, line in narrow:
            line.small = True
