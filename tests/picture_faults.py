"""A fault for each picture rule, to plant in the drawn delivery."""

import random

from PIL import Image, ImageChops, ImageFilter

from drawn_delivery import (
    HEIGHT,
    PAPER,
    WIDTH,
    characters,
    cover,
    leaf,
    text_of,
)

TEXT = text_of("0003A")
PAGE = leaf(TEXT)


def painted(box, colour):
    picture = PAGE.copy()
    picture.paste(colour, box)
    return picture


def moved(right, down, scale=1):
    return [
        (
            each,
            tuple(scale * edge + shift for edge, shift in zip(box, (right, down) * 2, strict=True)),
        )
        for each, box in characters(TEXT)
    ]


def cut(width):
    def plant(drawn):
        kept = [(each, box) for each, box in characters(TEXT) if box[2] <= width]
        drawn.pdf("0003A", PAGE.crop((0, 0, width, HEIGHT)), kept)
        drawn.txt("0003A", "".join(each for each, _ in kept))

    return plant


def unsplit(text):
    def plant(drawn):
        for kind in ("PDF", "TXT"):
            for side in "AB":
                drawn.path(kind, f"0003{side}").unlink()
        drawn.pdf("0003", Image.open(drawn.path("TIFF", "0003")), [])
        drawn.txt("0003", text)

    return plant


def shot_again(drawn):
    again = Image.open(drawn.path("TIFF", "0002")).rotate(0.4, Image.BICUBIC, fillcolor=PAPER)
    again = ImageChops.offset(again, 5, 3).point(lambda level: level * 0.95)
    drawn.master("0004", again)
    for side, left in (("A", WIDTH), ("B", 0)):
        drawn.publish(
            f"0004{side}", again.crop((left, 0, left + WIDTH, HEIGHT)), text_of(f"0002{side}")
        )


def enlarged(drawn):
    master = Image.open(drawn.path("TIFF", "0003"))
    drawn.master("0003", master.reduce(2).resize(master.size, Image.NEAREST))


def other_leafs_text(drawn):
    drawn.publish("0003A", PAGE, text_of("0003B"))


def small_type(drawn):
    notes = [
        (each, (x, 112 + 18 * row, x + 15, 128 + 18 * row))
        for x, line in ((346, "甲乙丙丁"), (328, "戊己庚辛"))
        for row, each in enumerate(line)
    ]
    drawn.pdf("0003A", PAGE, notes + characters(TEXT)[2:])
    drawn.txt("0003A", "甲乙丙丁戊己庚辛" + TEXT[2:])


def sparse_master_changed(drawn):
    drawn.both("0003A", leaf(TEXT[:4]), characters(TEXT[:4]))
    drawn.publish("0003A", leaf("暑往寒來"), "暑往寒來")


def lose_first_half(drawn):
    for kind in ("TIFF", "PDF", "TXT"):
        drawn.path(kind, "0005").unlink()
    for kind in ("PDF", "TXT"):
        drawn.path(kind, "0004B").unlink()


# Each rule, how to plant its fault, and the leaf that the finding names.
PICTURE_FAULTS = {
    "pdf-wrong-picture": (lambda d: d.exchange("0003A", "0004A", "PDF", "TXT"), "0003A"),
    "pdf-picture-doubtful": (sparse_master_changed, "0003A"),
    "pdf-wrong-half": (lambda d: d.exchange("0003A", "0003B", "PDF", "TXT"), "0003A"),
    "pdf-turned": (lambda d: d.pdf("0003A", PAGE.transpose(Image.FLIP_LEFT_RIGHT)), "0003A"),
    "pdf-resolution": (
        lambda d: d.pdf("0003A", PAGE.resize((380, 570)), moved(0, 0, 0.95)),
        "0003A",
    ),
    "pdf-unsplit": (unsplit("天"), "0003"),
    "pdf-unsplit-drawing": (unsplit("[=此处为地图=]"), "0003"),
    "pdf-cropped": (cut(270), "0003A"),
    "pdf-cut-into-frame": (cut(363), "0003A"),
    "pdf-colour-chart": (lambda d: d.pdf("0001", cover(chart=True), []), "0001"),
    "tiff-in-no-pdf": (lose_first_half, "0004"),
    "scan-shot-twice": (shot_again, "0004"),
    "scan-empty": (lambda d: d.both("0003A", leaf(framed=False)), "0003A"),
    "scan-faint": (lambda d: d.both("0003A", Image.blend(PAGE, leaf(framed=False), 0.85)), "0003A"),
    "scan-upside-down": (lambda d: d.both("0003A", PAGE.rotate(180)), "0003A"),
    "scan-blurred": (lambda d: d.both("0003A", PAGE.filter(ImageFilter.GaussianBlur(3))), "0003"),
    "tiff-enlarged": (enlarged, "0003"),
    "scan-dark-border": (lambda d: d.both("0003A", painted((0, 0, WIDTH, 70), "black")), "0003"),
    "scan-coloured-line": (
        lambda d: d.both("0003A", painted((200, 0, 202, HEIGHT), "lime")),
        "0003",
    ),
    "scan-skewed": (
        lambda d: d.both("0003A", PAGE.rotate(3, Image.BICUBIC, fillcolor=PAPER)),
        "0003A",
    ),
    "pdf-layer-off-ink": (lambda d: d.pdf("0003A", PAGE, moved(0, 0, 0.1)), "0003A"),
    "pdf-layer-offset": (lambda d: d.pdf("0003A", PAGE, moved(-18, -18)), "0003A"),
    "pdf-layer-other-leaf": (other_leafs_text, "0003A"),
    "txt-blank-has-ink": (lambda d: d.publish("0003A", PAGE), "0003A"),
    "txt-scrambled": (
        lambda d: d.txt("0003A", "".join(random.Random(1).sample(TEXT, 84))),
        "0003A",
    ),
    "txt-order": (lambda d: d.txt("0003A", TEXT[12:24] + TEXT[:12] + TEXT[24:]), "0003A"),
    "txt-notes-unmarked": (small_type, "0003A"),
}
