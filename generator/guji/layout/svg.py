"""A page as SVG with real text. The site and `guji export svg` share it."""

import re
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby

from guji.layout.frame import Point, frame_lines
from guji.model import layout
from guji.model.layout import Character, Line, Page, Rect, bounds
from guji.model.text import GAIJI, xml_safe

# `guji` is a site's own fonts, where it names any.
_FACES = "guji,'Noto Serif CJK TC','Source Han Serif TC','Songti TC',SimSun,serif"
_MILLIMETRES_PER_INCH = 25.4
Href = Callable[[str], str]  # from a cutout's name to its address, or "" if there is none


def _n(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _place(box: Rect) -> str:
    return f'x="{_n(box.left)}" y="{_n(box.top)}" width="{_n(box.width)}" height="{_n(box.height)}"'


def _polyline(kind: str, points: list[Point], weight: float) -> str:
    listed = " ".join(f"{_n(x)},{_n(y)}" for x, y in points)
    return f'<polyline class="{kind}" points="{listed}" stroke-width="{_n(max(weight, 0.5))}"/>'


def _image(box: Rect, address: str) -> str:
    if not address:
        return f'<rect class="missing" {_place(box)} fill="none" stroke="currentColor" stroke-dasharray="8"/>'
    return f'<image {_place(box)} preserveAspectRatio="none" href="{escape(address)}"/>'


def page_svg(page: Page, title: str, href: Href) -> str:
    view, scale = page.view, _MILLIMETRES_PER_INCH / page.dpi
    strokes = (
        [_polyline(kind, *line) for kind, line in frame_lines(page, page.ruling)]
        if page.ruling
        else []
    )
    for stroke in page.strokes:
        left, top, right, bottom = stroke.box
        ring = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        strokes.append(
            _polyline("rule", ring if stroke.closed else [ring[0], ring[2]], stroke.weight)
        )
    lines = [*page.lines, *page.fixed_lines]
    strokes += (shape for line in lines for shape in _brackets(line))
    sized = [(c, _size(c, line), line.vertical) for line in lines for c in line.characters]
    # In reading order, which is the order of a selection.
    sized.sort(key=lambda each: (each[0].offset is None, each[0].offset or 0))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_n(view.width * scale)}mm" '
        f'height="{_n(view.height * scale)}mm" preserveAspectRatio="none" xml:lang="zh-Hant" '
        f'viewBox="{_n(view.left)} {_n(view.top)} {_n(view.width)} {_n(view.height)}">'
        f"<desc>{escape(title)}</desc>",
        *(_image(p.box, href(p.cutout)) for p in (*page.ornaments, *page.figures)),
        '<g fill="none" stroke="currentColor" stroke-linecap="square">',
        *strokes,
        '</g><g fill="currentColor">',
        *(_ground(*each, href) for each in sized),
        f'<g text-anchor="middle" font-family="{_FACES}">',
        *(_character(character, size, href) for character, size, _ in sized),
        "</g></g></svg>",
    ]
    return xml_safe("".join(parts))


def _size(character: Character, line: Line) -> float:
    """The font's size, but never so large that neighbours overlap."""
    box, whole = character.box, line.box
    pitch = (whole.height if line.vertical else whole.width / character.font.stretch) / len(
        line.characters
    )
    most = 1.05 * (abs(pitch) if len(line.characters) > 1 else max(box.width, box.height))
    return (
        min(character.font.size, most)
        if character.font.size > 0
        else min(most, max(box.width, box.height))
    )


def _ground(character: Character, size: float, vertical: bool, href: Href) -> str:
    """What lies under or round a character."""
    box, style = character.box, character.font.style
    parts = []
    if style & layout.INTAGLIO:
        parts.append(f'<rect class="intaglio" {_place(box)}/>')
    elif style & layout.RELIEF:
        outline = (
            f'rx="{_n(size / 6)}" fill="none" stroke="currentColor" stroke-width="{_n(size / 30)}"'
        )
        parts.append(f'<rect class="relief" {_place(box)} {outline}/>')
    if style & layout.UNDERLINE:
        thick = size / 24
        edge = (
            box._replace(right=box.left + thick)
            if vertical
            else box._replace(top=box.bottom - thick)
        )
        parts.append(f'<rect class="underline" {_place(edge)}/>')
    if address := href(character.cutout):
        parts.append(_image(box, address))
    return "".join(parts)


def _character(character: Character, size: float, href: Href) -> str:
    box, font, text = character.box, character.font, escape(character.text)
    attributes = "" if character.offset is None else f' data-offset="{character.offset}"'
    stretch = font.stretch
    if href(character.cutout):
        attributes += ' fill-opacity="0"'
    elif character.ids and character.text == GAIJI:
        # Its description, squeezed into the one box.
        text, size = escape(character.ids), size / 2
        stretch = box.width / (size * len(character.ids) or 1)
    if font.style & layout.INTAGLIO:
        attributes += ' fill="#fffaf2"'
    if font.style & layout.BOLD:
        attributes += ' font-weight="bold"'
    if font.style & layout.ITALIC:
        attributes += ' font-style="italic"'
    if face := _family(font.face):
        attributes += f' font-family="{face},{_FACES}"'
    transform = f"translate({_n(box.x)} {_n(box.y)})"
    transform += f" rotate({_n(character.rotation)})" if character.rotation else ""
    transform += f" scale({stretch:.2f} 1)" if stretch != 1 else ""
    hint = f"<title>{escape(character.ids)}</title>" if character.ids else ""
    # An ideograph's centre is 0.38 em above its baseline.
    placed = f'transform="{transform}" y="{_n(size * 0.38)}" font-size="{_n(size)}"'
    return f"<text {placed}{attributes}>{text}{hint}</text>"


def _family(face: str) -> str:
    if "楷" in face:
        return "KaiTi,'Kaiti TC',STKaiti"
    name = re.sub(r"[^\w -]", "", face)
    return f"'{name}'" if name and name not in ("宋体", "宋體") else ""


def _brackets(line: Line) -> Iterator[str]:
    """A bracket is open at an end where it goes on in another line."""
    count = 0

    def key(character: Character) -> tuple[str, int]:
        nonlocal count
        count += character.opens
        return character.bracket, count

    for (style, _), members in groupby(line.characters, key):
        if style:
            group = list(members)
            box = bounds([character.box for character in group])
            # Drawn as if vertical; a horizontal line swaps the axes.
            left, top, right, bottom = (
                box if line.vertical else (box.top, box.left, box.bottom, box.right)
            )
            width = right - left
            corner = width / 4 if style == "octagon" else 0
            arm = width / 3 if style == "square" else corner
            shapes = []
            for is_end, y, inward in ((group[0].opens, top, 1), (group[-1].closes, bottom, -1)):
                if is_end:
                    bent = y + arm * inward
                    shapes.append(
                        [(left, bent), (left + corner, y), (right - corner, y), (right, bent)]
                    )
            if style != "square":
                start, end = top + corner * group[0].opens, bottom - corner * group[-1].closes
                shapes += [[(x, start), (x, end)] for x in (left, right)]
            for shape in shapes:
                points = shape if line.vertical else [(y, x) for x, y in shape]
                yield _polyline(f"bracket {style}", points, width / 30)
