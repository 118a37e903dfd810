"""Pictures of a thread-bound book: printed sheets, covers, a seal and a pasted slip."""

from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFilter

from draw_samples.ink import VERMILION, Block, Rect, paper
from draw_samples.typeset import COLUMNS, ROWS, Cell, HalfLeaf

DPI = 400
WIDTH, HEIGHT = 1200, 1900  # of a half-leaf: a pocket edition
COLUMN_WIDTH, ROW_HEIGHT, STRIP_WIDTH = 122, 83, 104
_TOP = 320
_BOTTOM = _TOP + ROWS * ROW_HEIGHT + 24
_REACH = STRIP_WIDTH // 2 + COLUMNS * COLUMN_WIDTH
FRAME = (WIDTH - _REACH, _TOP, WIDTH + _REACH, _BOTTOM)  # on the whole sheet
GAIJI_PARTS = ("木", "霧")
_NUMERALS = "一二三四五六七八九十"
INDIGO = (52, 66, 92)


class Page(NamedTuple):
    picture: Image.Image
    characters: list[tuple[str, Rect]]  # in reading order


def cell_box(cell: Cell, front: bool) -> Rect:
    """Where a cell lies on the whole sheet, whose right half is the front."""
    first_edge = FRAME[2] if front else WIDTH - STRIP_WIDTH / 2
    x = first_edge - (cell.column + 0.5 - 0.235 * cell.line) * COLUMN_WIDTH
    y = _TOP + 12 + (cell.row + 0.5) * ROW_HEIGHT
    width, height = (54, 68) if cell.line else (88, 79)
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def draw_sheet(font: Path, front: HalfLeaf, back: HalfLeaf, title: str, number: int) -> Page:
    """A whole sheet, as it comes off the block."""
    block = Block((2 * WIDTH, HEIGHT), font, f"{title}{number}")
    _carve_frame(block)
    _carve_centre_strip(block, title, number)
    characters = []
    for half in (front, back):
        for cell in half.cells:
            box = cell_box(cell, half is front)
            _carve_cell(block, cell, box)
            if not cell.is_remark:
                characters.append((cell.text, box))
    sheet = paper(block.mask.size, f"{title}{number}")
    block.print_on(sheet)
    return Page(sheet, characters)


def fold(sheet: Page) -> tuple[Page, Page]:
    """The front and the back."""

    def half(left: int) -> Page:
        moved = [(c, (x0 - left, y0, x1 - left, y1)) for c, (x0, y0, x1, y1) in sheet.characters]
        picture = sheet.picture.crop((left, 0, left + WIDTH, HEIGHT))
        return Page(picture, [(c, box) for c, box in moved if 0 <= box[0] < WIDTH])

    return half(WIDTH), half(0)


def _carve_frame(block: Block) -> None:
    """Double at left and right (左右雙邊), with a line between columns."""
    left, top, right, bottom = FRAME
    block.draw.rectangle((left - 22, top - 12, right + 22, bottom + 12), outline=255, width=13)
    for column in range(COLUMNS + 1):
        for x in (left + column * COLUMN_WIDTH, right - column * COLUMN_WIDTH):
            block.draw.line((x, top, x, bottom), fill=215, width=3 if 0 < column < COLUMNS else 4)


def _carve_centre_strip(block: Block, title: str, number: int) -> None:
    left, right, y = WIDTH - STRIP_WIDTH / 2, WIDTH + STRIP_WIDTH / 2, _TOP + 300
    fishtail = [(left, y), (right, y), (right, y + 88), (WIDTH, y + 46), (left, y + 88)]
    block.draw.polygon(fishtail, fill=255)
    block.draw.line([(left, y + 102), (WIDTH, y + 60), (right, y + 102)], fill=255, width=3)
    for rule in (y - 12, _BOTTOM - 230):
        block.draw.line((left, rule, right, rule), fill=255, width=3)
    block.column(title, WIDTH, y + 130, 66)
    block.column(_NUMERALS[number - 1], WIDTH, _BOTTOM - 340, 66)


def _carve_cell(block: Block, cell: Cell, box: Rect) -> None:
    left, top, right, bottom = box
    if cell.is_remark:
        block.character("翁", box)
        block.wear(box)
    elif cell.text == "〓":
        seam = left + 0.36 * (right - left)
        block.character(GAIJI_PARTS[0], (left, top, seam + 3, bottom))
        block.character(GAIJI_PARTS[1], (seam - 3, top, right, bottom))
    else:
        block.character(cell.text, box)


def draw_flyleaf(seed: str) -> Page:
    return Page(paper((WIDTH, HEIGHT), seed), [])


def draw_cover(font: Path, seed: str, label: str = "") -> Page:
    """A front cover, sewn at the right, or with no label a back cover, sewn at the left."""
    cover = paper((WIDTH, HEIGHT), seed, INDIGO)
    draw, thread = ImageDraw.Draw(cover), (226, 218, 196)
    seam, edge = (WIDTH - 115, WIDTH) if label else (115, 0)
    holes = [HEIGHT * share for share in (0.1, 0.38, 0.62, 0.9)]
    draw.line((seam, 0, seam, HEIGHT), fill=thread, width=6)
    for y in holes:
        draw.line((seam, y, edge, y), fill=thread, width=6)
        draw.ellipse((seam - 7, y - 7, seam + 7, y + 7), fill=(30, 34, 44))
    if not label:
        return Page(cover, [])
    block = Block((230, 1240), font, seed)
    block.draw.rectangle((14, 14, 215, 1225), outline=255, width=8)
    block.draw.rectangle((29, 29, 200, 1210), outline=255, width=3)
    characters = block.column(label, 115, 80, 136)
    return _pasted(Page(cover, []), block, characters, (70, 80))


def _pasted(
    page: Page, block: Block, characters: list[tuple[str, Rect]], corner: tuple[int, int]
) -> Page:
    """The page with a strip of paper on it, printed from the block."""
    strip = paper(block.mask.size, str(characters), (240, 230, 204))
    block.print_on(strip)
    (x, y), picture = corner, page.picture.copy()
    shadow = Image.new("L", picture.size)
    shadow.paste(110, (x + 2, y + 4, x + strip.width + 5, y + strip.height + 7))
    picture.paste((40, 30, 20), mask=shadow.filter(ImageFilter.GaussianBlur(5)))
    picture.paste(strip, corner)
    moved = [(c, (x0 + x, y0 + y, x1 + x, y1 + y)) for c, (x0, y0, x1, y1) in characters]
    return Page(picture, page.characters + moved)


def with_slip(font: Path, page: Page, text: str) -> Page:
    """A reader's slip (浮簽) over the empty last columns of a back half."""
    block = Block((200, 1240), font, text)
    characters = block.column(text, 100, 50, 78)
    return _pasted(page, block, characters, (FRAME[0] + 10, _TOP + 150))


def stamp_seal(font: Path, page: Page, legend: str, corner: tuple[int, int]) -> None:
    """A square seal of four characters, read from the right."""
    block = Block(page.picture.size, font, legend)
    x, y = corner
    block.draw.rounded_rectangle((x, y, x + 170, y + 170), 8, outline=255, width=7)
    block.column(legend[:2], x + 120, y + 14, 68)
    block.column(legend[2:], x + 50, y + 14, 68)
    block.print_on(page.picture, VERMILION)
