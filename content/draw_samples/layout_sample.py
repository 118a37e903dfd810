"""A 版式 package of three sheets that uses every tag and attribute of the layout standard."""

import io
from collections.abc import Iterator
from pathlib import Path

from lxml import etree
from lxml.builder import E
from PIL import Image, ImageDraw, ImageFont

from draw_samples.ink import paper

BOOK, VOLUME = "硯譜小識", "卷一"
SIZE, FRAME, INNER = (1800, 1400), (110, 190, 1690, 1310), 14
COLUMNS, STRIP, STEP = 6, 112, 90
PITCH = (FRAME[2] - FRAME[0] - 2 * INNER - STRIP) / (2 * COLUMNS)
# Format.xml is at 72 DPI, the sheets at 200, and its frame lies a little off theirs.
SCALE, SHIFT = 72 / 200, 6
INK = (40, 34, 28)
Box = tuple[float, float, float, float]

# A column is pieces: (first row, text, marks). Marks are a font, `n` for a note's right line,
# `l` for its left one, and a bracket's style and type. ▯ is blurred and 〓 is a gaiji.
Piece = tuple[float, str, str]
SHEETS: list[list[list[Piece]]] = [
    [
        [(0, "硯譜小識卷一", "bold")],
        [(6, "無是公撰", "italic")],
        [(0, "端石", "intaglio"), (2, "出於深溪其色紫而潤叩", "")],
        [(0, "之無聲", ""), (3, "聲清者燥", "n"), (3, "不宜墨", "l"), (6, "呵之即濕貯水", "")],
        [(0, "經旬不涸", ""), (4, "舊說", "bracket 0 0"), (6, "以有眼者爲貴", "")],
        [(0, "余謂不然", "underline")],
        [
            (0, "歙石", "relief"),
            (2, "青黑如", ""),
            (5, "〓▯", ""),
            (7, "紋", ""),
            (8, "羅紋金星", "bracket 1 1"),
        ],
        [(0, "眉子", "bracket 1 2"), (2, "皆其品也昔有以獻者曰", "")],
        [(-1, "天府所藏不過如是", "")],
        [
            (0, "附記", "bracket 2 0"),
            (2, "硯側刻一", ""),
            (6, "福", "turned"),
            (7, "字倒書取其", ""),
        ],
        [(0, "意也", "")],
        [
            (0, "凡藏硯之法", ""),
            (5, "日必一滌", "n"),
            (5, "勿用沸湯", "l"),
            (8, "匣宜漆木", "bracket 2 1"),
        ],
    ],
    [
        [(0, "不宜金石", "bracket 2 2"), (4, "久置則墨宿而色昏", "")],
        [(0, "此不可不知也", "")],
        [(0, "風字硯式如左", "")],
    ],
    [[(0, "硯譜小識卷一終", "")], [(2, "右一卷爲語言模型所撰", "")], [(2, "聊充示例非古籍也", "")]],
]
FONTS = {
    "": 0,
    "n": 0,
    "bold": 1,
    "italic": 2,
    "underline": 4,
    "relief": 8,
    "intaglio": 16,
    "margin": 0,
}
FIGURE = (240, 420, 760, 1120)


def _region(box: Box) -> str:
    return ",".join(f"{side:.2f}" for side in box)


def _in_format(box: Box) -> str:
    return ",".join(f"{side * SCALE + SHIFT:.2f}" for side in box)


def _jpeg(picture: Image.Image) -> bytes:
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=70)
    return data.getvalue()


def _xml(root: etree._Element) -> bytes:
    return etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True)


class _Sheet:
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
        self.cutouts[name] = _jpeg(self.picture.crop(box))
        return name

    def character(self, text: str, box: Box, marks: str) -> etree._Element:
        left, top, right, bottom = box
        if text == "▯":
            self.draw.ellipse((left + 12, top + 12, right - 12, bottom - 12), (130, 115, 92))
            return E.blur(region=_region(box), image_name=self.cut("001-BL-001.jpg", box))
        font = str(1 + list(FONTS).index({"l": "n"}.get(marks, marks if marks in FONTS else "")))
        if text == "〓":
            self.write("石", (left, top + 20, (left + right) / 2, bottom - 20))
            self.write("雲", ((left + right) / 2, top + 20, right, bottom - 20))
            return E.char(text, region=_region(box), font_id=font, rotation="0", ids="⿰石雲")
        if marks == "intaglio":
            self.draw.rectangle(box, INK)
        self.write(text, box, light=marks == "intaglio")
        if marks == "turned":
            self.picture.paste(self.picture.crop(box).rotate(180), (round(left), round(top)))
        rotation = "180" if marks == "turned" else "0"
        return E.char(text, region=_region(box), font_id=font, rotation=rotation)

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
            region=_region((left, top, *boxes[-1][2:])),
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


def _page(sheet: _Sheet, columns: list[list[Piece]]) -> etree._Element:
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
            E.image_block(region=_region(FIGURE), image_name=sheet.cut("002-KT-001.jpg", FIGURE))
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
        E.blocks(E.text_block(*lines, region=_region(FRAME)), *blocks),
        *extras,
        page_id=str(sheet.number),
        dpi="200",
        page_width=str(SIZE[0]),
        page_height=str(SIZE[1]),
        page_frame=_region(FRAME),
        image_name=f"{sheet.number:03d}.jpg",
    )


def _format(name: str, odd_even: int) -> etree._Element:
    space = f"{INNER * SCALE:.2f}"
    slots = (
        ((865, 260, 935, 500), 0, 1),
        ((865, 940, 935, 1190), 1, 1),
        ((1400, 1325, 1690, 1385), 2, 0),
    )
    edges = ["1" if at in (COLUMNS - 1, COLUMNS) else "0" for at in range(2 * COLUMNS)]
    ends = _in_format((844, 930, 956, 930)).split(",")
    return E.format(
        E.using_page(page_id_range="1-2,3", odd_even=str(odd_even)),
        E.text_formats(
            *(
                E.text_format(
                    region=_in_format(box),
                    font_id="9",
                    para_style_id="1",
                    alignment=str(alignment),
                    direction=str(direction),
                )
                for box, alignment, direction in slots
            )
        ),
        E.images(E.image(name="魚尾.jpg", region=_in_format((848, 515, 952, 595)))),
        E.lines(
            E.line(start_point=",".join(ends[:2]), end_point=",".join(ends[2:]), weight="0.96")
        ),
        E.rectangles(E.rectangle(region=_in_format((880, 1210, 920, 1296)), weight="0.96")),
        E.box_and_line(
            middle_area_width=f"{STRIP * SCALE:.2f}",
            box_space=",".join([space, space if odd_even == 1 else "0"] * 2),
            left_column_num=str(COLUMNS),
            right_column_num=str(COLUMNS),
            show_column_line="" if odd_even == 1 else ",".join(edges),
            column_line_weight="0.72",
            out_box_weight="3.24",
            inner_box_weight="0.72",
        ),
        name=name,
        dpi="72",
        page_width=f"{SIZE[0] * SCALE:.2f}",
        page_height=f"{SIZE[1] * SCALE:.2f}",
        page_frame=_in_format(FRAME),
    )


def _format_file() -> etree._Element:
    sizes = {"n": 52, "margin": 36, "strip": 56}
    fonts = [
        E.font(
            id=str(number),
            name=name or "大字",
            face="@楷体" if name == "margin" else "@宋体",
            size=f"{sizes.get(name, 82) * SCALE:.2f}",
            width_stretch_ratio="1.20" if name == "strip" else "1.00",
            char_space="5.04" if name == "strip" else "0.00",
            location_type=str(int(name == "margin")),
            style=str(style),
        )
        for number, (name, style) in enumerate({**FONTS, "strip": 0}.items(), 1)
    ]
    style = E.para_style(
        id="1", name="正文", line_space="2.00", head_space="2.16", tail_space="2.16"
    )
    formats = E.formats(_format("四周雙邊", 1), _format("左右雙邊", 2))
    return E.root(formats, E.fonts(*fonts), E.para_styles(style), version="1.0")


def layout_package(font: Path) -> Iterator[tuple[str, bytes]]:
    folder = f"{BOOK}/{VOLUME}"
    yield f"{BOOK}/book.xml", _xml(E.book(E.volume(name=VOLUME), title=f"{BOOK}：一卷"))
    yield f"{folder}/volume.xml", _xml(E.volume(*(E.page(file=f"{n:03d}.xml") for n in (1, 2, 3))))
    yield f"{folder}/Format.xml", _xml(_format_file())
    for number, columns in enumerate(SHEETS, 1):
        sheet = _Sheet(number, font)
        sheet.rule()
        if number == 1:
            sheet.cut("魚尾.jpg", (848, 515, 952, 595))
        yield f"{folder}/XML/{number:03d}.xml", _xml(E.root(_page(sheet, columns), version="1.0"))
        yield f"{folder}/Image/{number:03d}.jpg", _jpeg(sheet.picture)
        yield from ((f"{folder}/Cutout/{name}", data) for name, data in sheet.cutouts.items())
