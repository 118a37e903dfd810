"""One sheet of the 版式 sample, drawn and described together."""

import io
from pathlib import Path

from lxml import etree
from lxml.builder import E
from PIL import Image, ImageDraw, ImageFont

from draw_samples.ink import paper
from draw_samples.layout_plan import (
    BOOK,
    COLUMNS,
    FIGURE,
    FONTS,
    FRAME,
    INK,
    INNER,
    PITCH,
    SIZE,
    STEP,
    STRIP,
    Box,
    Piece,
    as_region,
)


def jpeg(picture: Image.Image) -> bytes:
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=70)
    return data.getvalue()


class Sheet:
    def __init__(self, number: int, font: Path) -> None:
        self.number, self.font = number, font
        self.picture = paper(SIZE, f"{BOOK}{number}")
        self.draw = ImageDraw.Draw(self.picture)
        self.cutouts: dict[str, bytes] = {}

    def write(self, text: str, box: Box, *, light: bool = False) -> None:
        face = ImageFont.truetype(self.font, round((box[3] - box[1]) * 0.92))
        centre = ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
        self.draw.text(centre, text, (235, 222, 190) if light else INK, face, "mm", stroke_width=1)

    def cut(self, name: str, box: Box) -> str:
        self.cutouts[name] = jpeg(self.picture.crop(box))
        return name

    def character(self, text: str, box: Box, marks: str) -> etree._Element:
        left, top, right, bottom = box
        if text == "▯":
            self.draw.ellipse((left + 12, top + 12, right - 12, bottom - 12), (130, 115, 92))
            return E.blur(region=as_region(box), image_name=self.cut("001-BL-001.jpg", box))
        font = str(1 + list(FONTS).index({"l": "n"}.get(marks, marks if marks in FONTS else "")))
        if text == "〓":
            self.write("石", (left, top + 20, (left + right) / 2, bottom - 20))
            self.write("雲", ((left + right) / 2, top + 20, right, bottom - 20))
            return E.char(text, region=as_region(box), font_id=font, rotation="0", ids="⿰石雲")
        if marks == "intaglio":
            self.draw.rectangle(box, INK)
        self.write(text, box, light=marks == "intaglio")
        if marks == "turned":
            self.picture.paste(self.picture.crop(box).rotate(180), (round(left), round(top)))
        rotation = "180" if marks == "turned" else "0"
        return E.char(text, region=as_region(box), font_id=font, rotation=rotation)

    def line(
        self, text: str, first: Box, marks: str, column: str = "", *, across: bool = False
    ) -> etree._Element:
        left, top, right, bottom = first
        x, y = (right - left, 0) if across else (0, bottom - top)
        boxes = [
            (left + n * x, top + n * y, right + n * x, bottom + n * y) for n in range(len(text))
        ]
        content = [self.character(c, box, marks) for c, box in zip(text, boxes, strict=True)]
        if marks.startswith("bracket"):
            content = [E.bracket(*content, style=marks.split()[1], type=marks.split()[2])]
        return E.text_line(
            *content,
            region=as_region((left, top, *boxes[-1][2:])),
            column_index=column,
            direction=str(int(not across)),
            para_style_id="1",
            bussiness_type=str(int(marks in ("n", "l", "margin"))),
        )

    def rule(self) -> None:
        left, top, right, bottom = FRAME
        self.draw.rectangle(FRAME, outline=INK, width=9)
        inset = INNER * (self.number % 2)
        self.draw.rectangle(
            (left + INNER, top + inset, right - INNER, bottom - inset), outline=INK, width=2
        )
        for column in range(2 * COLUMNS) if self.number % 2 else (COLUMNS - 1, COLUMNS):
            for x in (
                {_edge(column), _edge(column) - PITCH}
                if self.number % 2
                else {_edge(column) - PITCH * (column < COLUMNS)}
            ):
                self.draw.line((x, top + inset, x, bottom - inset), INK, 2)
        if self.number == 1:  # the frame steps up over the raised character
            x, y = _edge(8), top - STEP
            self.picture.paste(
                self.picture.crop((0, 0, round(PITCH), 30)), (round(x - PITCH), top - 5)
            )
            for gap, width in ((INNER - 4, 9), (0, 2)):
                sides, low = (x - PITCH - gap, x + gap), top + INNER - gap
                ring = [
                    (sides[0], low),
                    (sides[0], y + INNER - gap),
                    (sides[1], y + INNER - gap),
                    (sides[1], low),
                ]
                self.draw.line(ring, INK, width)
        self.draw.polygon([(848, 520), (952, 520), (952, 590), (900, 555), (848, 590)], INK)
        for at, character in enumerate(f"硯譜　　　　　　　　　{'一二三'[self.number - 1]}"):
            self.write(character, (865, 260 + at * 70, 935, 330 + at * 70))


def _edge(column: int) -> float:
    return FRAME[2] - INNER - column * PITCH - (STRIP if column >= COLUMNS else 0)


def page_xml(sheet: Sheet, columns: list[list[Piece]]) -> etree._Element:
    lines = []
    for column, pieces in enumerate(columns):
        middle = _edge(column) - PITCH / 2
        for row, text, marks in pieces:
            size = 56 if marks in ("n", "l") else STEP
            left = {"n": middle, "l": middle - size}.get(marks, middle - size / 2)
            top = FRAME[1] + INNER + 6 + row * STEP
            lines.append(sheet.line(text, (left, top, left + size, top + size), marks, str(column)))
    blocks, extras = [], []
    if sheet.number == 1:
        lines.append(sheet.line("此論公允", (1100, 12, 1140, 52), "margin"))
    if sheet.number == 2:
        sheet.draw.polygon([(380, 470), (620, 470), (720, 1070), (280, 1070)], (95, 80, 88), INK, 8)
        sheet.draw.ellipse((410, 520, 590, 640), INK)
        blocks.append(
            E.image_block(region=as_region(FIGURE), image_name=sheet.cut("002-KT-001.jpg", FIGURE))
        )
        lines.append(sheet.line("風字硯", (365, 280, 455, 370), "", across=True))
        sheet.draw.rectangle((355, 270, 645, 380), outline=INK, width=3)
        sheet.draw.line((240, 1170, 760, 1170), INK, 3)
        extras = [
            E.lines(E.line(start_point="240,1170", end_point="760,1170", weight="3")),
            E.rectangles(E.rectangle(region="355,270,645,380", weight="3")),
        ]
    return E.page(
        E.format_texts(
            E.format_text("硯譜"), E.format_text("一二三"[sheet.number - 1]), E.format_text("示例")
        ),
        E.blocks(E.text_block(*lines, region=as_region(FRAME)), *blocks),
        *extras,
        page_id=str(sheet.number),
        dpi="200",
        page_width=str(SIZE[0]),
        page_height=str(SIZE[1]),
        page_frame=as_region(FRAME),
        image_name=f"{sheet.number:03d}.jpg",
    )
