"""A delivery whose pictures are too small to cost anything, for tests of the desk."""

import random

from PIL import Image

from deliveries import BOOK, write_book

TEXTS = {
    "0001A": "天地玄黃宇宙洪荒",
    "0001B": "日月盈昃（辰宿列張）",
    "0002A": "寒來暑往",
    "0002B": "秋收冬藏",
}


def draw(path, seed, size=(60, 90)):
    """Noise, in the format that the name gives. Another seed gives another picture."""
    path.parent.mkdir(parents=True, exist_ok=True)
    picture = Image.frombytes("L", size, random.Random(seed).randbytes(size[0] * size[1]))
    picture.save(path)


def write_scanned_book(root, book=BOOK):
    """Two whole shots as masters, each with its halves as PDF and TXT."""
    folder = write_book(root, {"0001": TEXTS}, book=book, title="千字文")
    for leaf in TEXTS:
        draw(folder / f"object/PDF/0001/{leaf}.pdf", leaf)
    for shot in ("0001", "0002"):
        draw(folder / f"object/TIFF/0001/{shot}.tif", shot, (120, 90))
    return folder
