"""Faults of several strengths to plant in a real leaf, and innocent changes that resemble them."""

import random
from collections.abc import Callable
from typing import NamedTuple

from PIL import Image, ImageChops, ImageDraw, ImageFilter

Change = Callable[[Image.Image], Image.Image]
PIXELS_PER_MILLIMETRE = 400 / 25.4


class Trial(NamedTuple):
    name: str
    rules: tuple[str, ...]  # any of them catches it; none for an innocent change
    change: Change
    # `both` changes a master and cuts its PDFs from that; `pdf` changes one PDF only; `again`
    # puts the changed master, and its PDFs, in another's place.
    target: str = "both"


def paper_of(picture: Image.Image) -> tuple[int, ...]:
    colours = picture.resize((40, 40), Image.Resampling.NEAREST).get_flattened_data()
    return sorted(colours, key=sum)[1200]


def turned(degrees: float) -> Change:
    return lambda p: p.rotate(degrees, Image.Resampling.BILINEAR, fillcolor=paper_of(p))


def scaled(share: float) -> Change:
    return lambda p: p.resize((round(p.width * share), round(p.height * share)))


def cropped(left: float, top: float, right: float, bottom: float) -> Change:
    def crop(p: Image.Image) -> Image.Image:
        return p.crop(
            (left * p.width, top * p.height, (1 - right) * p.width, (1 - bottom) * p.height)
        )

    return crop


def blurred(radius: float) -> Change:
    return lambda p: p.filter(ImageFilter.GaussianBlur(radius))


def shaken(p: Image.Image) -> Image.Image:
    return p.filter(ImageFilter.BoxBlur((0, 5)))


def half_blurred(p: Image.Image) -> Image.Image:
    p, box = p.copy(), (0, p.height // 2, p.width, p.height)
    p.paste(blurred(5)(p.crop(box)), box)
    return p


def enlarged(times: int, method: Image.Resampling) -> Change:
    return lambda p: p.reduce(times).resize(p.size, method)


def faded(share: float) -> Change:
    return lambda p: Image.blend(p, Image.new("RGB", p.size, paper_of(p)), share)


def bordered(millimetres: float, level: int = 0) -> Change:
    def border(p: Image.Image) -> Image.Image:
        p = p.copy()
        p.paste((level,) * 3, (0, 0, round(millimetres * PIXELS_PER_MILLIMETRE), p.height))
        return p

    return border


def lined(
    colour: tuple[int, int, int], width: int, opacity: float = 1, *, level: bool = False
) -> Change:
    def line(p: Image.Image) -> Image.Image:
        x, y = p.width * 3 // 10, p.height * 4 // 10
        box = (0, y, p.width, y + width) if level else (x, 0, x + width, p.height)
        p, under = p.copy(), p.crop(box)
        p.paste(Image.blend(under, Image.new("RGB", under.size, colour), opacity), box)
        return p

    return line


def shot_again(millimetres: float, degrees: float, scale: float = 1) -> Change:
    def shoot(p: Image.Image) -> Image.Image:
        shift = round(millimetres * PIXELS_PER_MILLIMETRE)
        moved = ImageChops.offset(turned(degrees)(scaled(scale)(p)), shift, shift // 2)
        return moved.point(lambda value: value * 0.93)

    return shoot


def annotated(p: Image.Image) -> Image.Image:
    """A seal, a reader's red rules and a stain."""
    p, (w, h) = p.copy(), p.size
    draw, red = ImageDraw.Draw(p, "RGBA"), (190, 50, 35, 220)
    draw.rectangle((0.7 * w, 0.7 * h, 0.7 * w + h / 10, 0.8 * h), outline=red, width=h // 200)
    for x in (0.3 * w, 0.4 * w):
        draw.line((x, 0.2 * h, x, 0.85 * h), red, h // 400)
    draw.ellipse((0.1 * w, 0.5 * h, 0.4 * w, 0.75 * h), (120, 80, 30, 50))
    return p


def noise(level: int) -> Change:
    def fill(p: Image.Image) -> Image.Image:
        grain = Image.frombytes("L", (200, 300), random.Random(1).randbytes(60_000))
        return grain.point(lambda value: level + value // 32).resize(p.size).convert("RGB")

    return fill


_NEAREST, _CUBIC = Image.Resampling.NEAREST, Image.Resampling.BICUBIC
_CUT = ("pdf-cropped", "pdf-cut-into-frame")
_BLUR, _EMPTY = ("scan-blurred", "scan-faint"), ("scan-empty", "scan-faint")
_ENLARGED, _LINE = ("tiff-enlarged", "scan-blurred"), ("scan-coloured-line",)
_BORDER, _TWICE = ("scan-dark-border",), ("scan-shot-twice",)

TRIALS = [
    Trial("PDF upside down", ("pdf-turned",), lambda p: p.rotate(180), "pdf"),
    Trial("PDF on its side", ("pdf-turned",), lambda p: p.rotate(90, expand=True), "pdf"),
    Trial(
        "PDF mirrored",
        ("pdf-turned",),
        lambda p: p.transpose(Image.Transpose.FLIP_LEFT_RIGHT),
        "pdf",
    ),
    *(
        Trial(f"PDF scaled to {s:.0%}", ("pdf-resolution",), scaled(s), "pdf")
        for s in (0.5, 0.91, 0.96, 1.1)
    ),
    Trial("PDF without its right 10%", _CUT, cropped(0, 0, 0.1, 0), "pdf"),
    Trial("PDF without its left 25%", _CUT, cropped(0.25, 0, 0, 0), "pdf"),
    Trial("PDF without its top 25%", _CUT, cropped(0, 0.25, 0, 0), "pdf"),
    Trial("PDF without its lower half", _CUT, cropped(0, 0, 0, 0.5), "pdf"),
    Trial("PDF skewed by 3°", ("scan-skewed",), turned(3), "pdf"),
    Trial("PDF blurred by 5 pixels", _BLUR, blurred(5), "pdf"),
    Trial("Black", ("scan-empty",), noise(8)),
    Trial("Blank paper over a text", _EMPTY, noise(225)),
    Trial("Ink faded to 15%", _EMPTY, faded(0.85)),
    Trial("Master and PDF upside down", ("scan-upside-down",), lambda p: p.rotate(180)),
    *(Trial(f"Blurred by {r} pixels", _BLUR, blurred(r)) for r in (1.5, 3, 14)),
    Trial("Shaken by 11 pixels", _BLUR, shaken),
    Trial("Lower half blurred by 5 pixels", _BLUR, half_blurred),
    *(Trial(f"Enlarged {n}×, nearest pixel", _ENLARGED, enlarged(n, _NEAREST)) for n in (2, 4)),
    *(Trial(f"Enlarged {n}×, bicubic", _ENLARGED, enlarged(n, _CUBIC)) for n in (2, 4)),
    Trial("Black border of 4 mm", _BORDER, bordered(4)),
    Trial("Dark grey border of 15 mm", _BORDER, bordered(15, 40)),
    Trial("Green line of 1 pixel", _LINE, lined((0, 255, 0), 1)),
    Trial("Blue line of 8 pixels, level", _LINE, lined((40, 60, 230), 8, level=True)),
    Trial("Magenta line of 2 pixels, 25% opaque", _LINE, lined((255, 0, 255), 2, 0.25)),
    *(Trial(f"Skewed by {d}°", ("scan-skewed",), turned(d)) for d in (1, 2, 8)),
    Trial("Shot again, 2 mm aside", _TWICE, shot_again(2, 0), "again"),
    Trial("Shot again, turned by 1°", _TWICE, shot_again(1, 1), "again"),
    Trial("Shot again, 3% nearer, turned by 0.3°", _TWICE, shot_again(1, 0.3, 1.03), "again"),
    Trial("Innocent: PDF straightened by 0.5°", (), turned(0.5), "pdf"),
    Trial("Innocent: PDF trimmed by 1% above and below", (), cropped(0, 0.01, 0, 0.01), "pdf"),
    Trial("Innocent: 15% darker", (), lambda p: p.point(lambda value: value * 0.85)),
    Trial("Innocent: a seal, red rules and a stain", (), annotated),
]
