"""Every kind of image file comes out upright and in the colours it stands for."""

import struct

import imagecodecs
import numpy as np
import pytest
from PIL import Image

from images.scan_files import (
    BLUE,
    CORNERS,
    GREEN,
    GREY,
    RED,
    assert_corners,
    decoded,
    encoded,
    linear_profile,
    quadrants,
    rule_ids,
    through_linear_profile,
)

KINDS = ("TIFF", "JPEG", "PNG", "JPEG2000")


@pytest.mark.parametrize(
    ("kind", "mode", "options"),
    [
        *((kind, "RGB", {}) for kind in KINDS),
        ("TIFF", "RGB", {"compression": "tiff_lzw"}),
        ("TIFF", "RGB", {"big_tiff": True}),
        ("JPEG", "RGB", {"progressive": True}),
        ("JPEG2000", "RGB", {"no_jp2": True}),
        ("JPEG2000", "RGBA", {}),
        ("TIFF", "CMYK", {}),
        ("JPEG", "CMYK", {}),
        ("TIFF", "LAB", {}),
        ("PNG", "P", {}),
    ],
)
def test_colour_images(tmp_path, kind, mode, options):
    picture = quadrants().convert(mode, palette=Image.Palette.ADAPTIVE)
    result = decoded(tmp_path, encoded(picture, kind, **options))
    assert (result.findings, result.picture.mode, result.picture.size) == ([], "RGB", (120, 80))
    assert_corners(result.picture, CORNERS)


def test_one_bit_fax(tmp_path):
    picture = Image.new("1", (64, 64), 1)
    picture.paste(0, (0, 0, 32, 32))
    result = decoded(tmp_path, encoded(picture, "TIFF", compression="group4"))
    assert_corners(result.picture, [(0, 0, 0), *[(255, 255, 255)] * 3], 0)


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("encode", ["png_encode", "tiff_encode", "jpeg2k_encode"])
def test_sixteen_bits_are_scaled(tmp_path, encode, channels):
    picture = quadrants().convert("RGB" if channels == 3 else "L")
    data = getattr(imagecodecs, encode)(np.asarray(picture).astype(np.uint16) * 257)
    assert np.array_equal(decoded(tmp_path, data).picture, picture)


def test_twelve_bit_jpeg_2000(tmp_path):
    data = imagecodecs.jpeg2k_encode(np.full((40, 40), 2048, np.uint16), bitspersample=12)
    assert decoded(tmp_path, data).picture.getpixel((5, 5)) == 128


@pytest.mark.parametrize("depth", [np.uint8, np.uint16])
def test_white_is_zero(tmp_path, depth):
    data = imagecodecs.tiff_encode(np.zeros((8, 8), depth), photometric="miniswhite")
    assert decoded(tmp_path, data).picture.getpixel((1, 1)) == 255


def test_transparency_shows_white(tmp_path):
    picture = quadrants().convert("RGBA")
    picture.paste((0, 0, 0, 0), (0, 0, 60, 40))
    result = decoded(tmp_path, encoded(picture, "PNG"))
    assert_corners(result.picture, [(255, 255, 255), GREEN, BLUE, GREY], 0)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG"])
def test_orientation_6_turns_clockwise_before_halving(tmp_path, kind):
    exif = Image.Exif()
    exif[274] = 6
    data = encoded(quadrants(), kind, exif=exif)
    assert decoded(tmp_path, data).picture.size == (80, 120)
    assert_corners(decoded(tmp_path, data).picture, [GREY, RED, GREEN, BLUE])
    assert_corners(decoded(tmp_path, data, "A").picture, [RED, RED, GREEN, GREEN])
    assert_corners(decoded(tmp_path, data, "B").picture, [GREY, GREY, BLUE, BLUE])


def jp2_with_profile(picture, profile):
    data = encoded(picture, "JPEG2000")
    header, colour = data.index(b"jp2h") - 4, data.index(b"colr") - 4
    box = struct.pack(">I4s3B", 11 + len(profile), b"colr", 2, 0, 0) + profile
    length = int.from_bytes(data[header : header + 4]) + len(box) - 15
    return (
        data[:header] + length.to_bytes(4) + data[header + 4 : colour] + box + data[colour + 15 :]
    )


@pytest.mark.parametrize("kind", KINDS)
def test_profile_is_applied_once(tmp_path, kind):
    data = encoded(quadrants(), kind, icc_profile=linear_profile())
    if kind == "JPEG2000":
        data = jp2_with_profile(quadrants(), linear_profile())
    assert_corners(decoded(tmp_path, data).picture, list(map(through_linear_profile, CORNERS)))


def test_grey_profile(tmp_path):
    data = encoded(Image.new("L", (8, 8), 10), "TIFF", icc_profile=linear_profile(b"GRAY"))
    assert_corners(decoded(tmp_path, data).picture, [through_linear_profile((10, 10, 10))] * 4, 1)


def test_broken_profile_costs_only_the_correction(tmp_path):
    result = decoded(tmp_path, encoded(quadrants(), "TIFF", icc_profile=b"no profile" * 30))
    assert rule_ids(result) == ["scan-profile"]
    assert_corners(result.picture, CORNERS)


def test_tiff_of_many_pages_uses_the_first(tmp_path):
    data = encoded(quadrants(), "TIFF", save_all=True, append_images=[Image.new("RGB", (9, 9))])
    result = decoded(tmp_path, data)
    assert rule_ids(result) == ["scan-pages"]
    assert_corners(result.picture, CORNERS)


def camera_exif(space, index=None):
    exif = Image.Exif()
    exif.get_ifd(0x8769).update({0xA001: space} | ({0xA005: {1: index}} if index else {}))
    return exif


@pytest.mark.parametrize(
    ("exif", "is_adobe"),
    [
        (camera_exif(0xFFFF, "R03"), True),
        (camera_exif(2), True),
        (camera_exif(0xFFFF), False),
        (camera_exif(1, "R98"), False),
    ],
)
@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_adobe_rgb_declared_only_in_exif(tmp_path, kind, exif, is_adobe):
    colour = (190, 50, 40)
    # By the matrices of Adobe RGB (1998) and IEC 61966-2-1, red gains 0.398 of its lead on green.
    red, green = ((value / 255) ** 2.2 for value in colour[:2])
    in_srgb = 255 * (1.055 * (red + 0.398 * (red - green)) ** (1 / 2.4) - 0.055)
    data = encoded(Image.new("RGB", (16, 16), colour), kind, exif=exif.tobytes())
    found = decoded(tmp_path, data).picture.getpixel((8, 8))[0]
    assert found == pytest.approx(in_srgb if is_adobe else colour[0], abs=2)


@pytest.mark.parametrize(
    ("dpi", "size"), [((200, 100), (120, 160)), ((200, 400), (240, 80)), ((300, 1), (120, 80))]
)
@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG"])
def test_unequal_resolutions_give_square_pixels(tmp_path, kind, dpi, size):
    picture = decoded(tmp_path, encoded(quadrants(), kind, dpi=dpi)).picture
    assert picture.size == size
    assert_corners(picture, CORNERS)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF"])
def test_resolutions_are_those_of_the_picture_before_it_is_turned(tmp_path, kind):
    exif = Image.Exif()
    exif[0x0112] = 6
    data = encoded(quadrants(), kind, dpi=(200, 100), exif=exif)
    assert decoded(tmp_path, data).picture.size == (160, 120)


def test_unequal_resolutions_in_jpeg_2000(tmp_path):
    data = encoded(quadrants(), "JPEG2000")
    start = data.index(b"jp2h") - 4
    end = start + int.from_bytes(data[start : start + 4])
    box = struct.pack(">I4sI4s4H2b", 26, b"res ", 18, b"resc", 1, 1, 20, 1, 4, 3)
    data = data[:start] + (end - start + 26).to_bytes(4) + data[start + 4 : end] + box + data[end:]
    assert decoded(tmp_path, data).picture.size == (120, 160)


def test_unequal_resolutions_given_only_in_exif(tmp_path):
    exif = Image.Exif()
    exif.update({0x011A: 200, 0x011B: 100})
    assert decoded(tmp_path, encoded(quadrants(), "JPEG", exif=exif)).picture.size == (120, 160)
