"""A PDF's picture is what a viewer shows, at the scan's own resolution."""

import io
import zlib

import numpy as np
import pikepdf
import pypdfium2
import pytest
from pikepdf import Name
from PIL import Image

from images.scan_files import (
    BLUE,
    CORNERS,
    GREEN,
    GREY,
    RED,
    SHARED_PDFS,
    assert_corners,
    decoded,
    encoded,
    image_pdf,
    linear_profile,
    needs_shared,
    noise,
    quadrants,
    rule_ids,
    saved,
    through_linear_profile,
)

CODECS = {
    "JPX": lambda picture: encoded(picture, "JPEG2000"),
    "DCT": lambda picture: encoded(picture, "JPEG"),
    "Flate": lambda picture: zlib.compress(picture.tobytes()),
}


def pdf_of(picture, codec="JPX", **options):
    return image_pdf(CODECS[codec](picture), picture.size, codec, **options)


@pytest.mark.parametrize("strips", [1, 3])
@pytest.mark.parametrize("codec", ["JPX", "Flate"])
def test_every_pixel_is_kept(tmp_path, codec, strips):
    result = decoded(tmp_path, pdf_of(noise(), codec, strips=strips))
    assert np.array_equal(result.picture, np.vstack([noise()] * strips))


def test_a_lone_scan_is_not_rendered(tmp_path, monkeypatch):
    monkeypatch.delattr(pypdfium2.raw, "FPDF_RenderPageBitmap")
    assert_corners(decoded(tmp_path, pdf_of(quadrants())).picture, CORNERS)


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("codec", CODECS)
def test_rotation_is_clockwise(tmp_path, codec, turns):
    picture = decoded(tmp_path, pdf_of(quadrants(), codec, Rotate=90 * turns)).picture
    assert picture.size == ((80, 120) if turns % 2 else (120, 80))
    assert_corners(picture, CORNERS[-turns:] + CORNERS[:-turns])


def test_crop_box(tmp_path):
    result = decoded(tmp_path, pdf_of(noise(), CropBox=[100, 0, 300, 150]))
    assert np.array_equal(result.picture, noise().crop((100, 50, 300, 200)))


def test_what_is_painted_over_the_scan_shows(tmp_path):
    result = decoded(tmp_path, pdf_of(quadrants(), after="0 g 0 0 60 40 re f"))
    assert_corners(result.picture, [RED, GREEN, BLUE, (0, 0, 0)])


def test_a_mirrored_image(tmp_path):
    pdf = pikepdf.open(io.BytesIO(pdf_of(quadrants())))
    pdf.pages[0].Contents.write(b"120 0 0 -80 0 80 cm /I Do")
    assert_corners(decoded(tmp_path, saved(pdf)).picture, [GREY, BLUE, GREEN, RED])


@pytest.mark.parametrize("codec", CODECS)
def test_profile(tmp_path, codec):
    picture = Image.new("RGB", (600, 600), (9, 29, 204))
    result = decoded(tmp_path, pdf_of(picture, codec, profile=linear_profile()))
    assert_corners(result.picture, [through_linear_profile((9, 29, 204))] * 4)


def test_an_owner_password_is_no_obstacle(tmp_path):
    lock = pikepdf.Encryption(owner="secret", allow=pikepdf.Permissions(extract=False))
    result = decoded(tmp_path, pdf_of(quadrants(), save={"encryption": lock}))
    assert result.findings == []
    assert_corners(result.picture, CORNERS)


def test_wrong_offsets_are_repaired(tmp_path):
    data = pdf_of(quadrants()).replace(b"1 0 obj", b"% shifted by an editor\n1 0 obj", 1)
    assert_corners(decoded(tmp_path, data).picture, CORNERS)


@needs_shared
@pytest.mark.parametrize(
    ("name", "size", "findings"),
    [
        ("ccitt_EndOfBlock_false", (1654, 2339), []),
        ("hello_world_rotated", (2200, 1700), ["scan-pages"]),
        ("jp2k-resetprob", (40, 27), []),
        ("rotation", (1700, 2200), ["scan-pages"]),
        ("vertical", (693, 892), ["scan-pages"]),
        ("woodblock-strips-and-stencil", (2067, 3492), []),
    ],
)
def test_real_pdfs(tmp_path, name, size, findings):
    result = decoded(tmp_path, (SHARED_PDFS / f"{name}.pdf").read_bytes())
    assert (result.picture.size, rule_ids(result)) == (size, findings)
    darkest, lightest = result.picture.convert("L").getextrema()
    assert lightest - darkest > 100


@pytest.mark.parametrize("kind", ["/Mask", "/SMask", "stencil"])
def test_a_fine_mask_over_coarse_colour_keeps_its_pixels(tmp_path, kind):
    strokes = noise(160, 80).convert("L").point(lambda value: 255 * (value > 128))
    paper, ink = (encoded(Image.new("RGB", (40, 20), grey), "JPEG") for grey in ("white", "black"))
    pdf = pikepdf.open(
        io.BytesIO(image_pdf(paper, (40, 20), "DCT", after="40 0 0 20 0 0 cm /K Do"))
    )
    image = {"Subtype": Name.Image, "ColorSpace": Name.DeviceGray, "BitsPerComponent": 8}
    if kind == "/SMask":
        mask = pdf.make_stream(strokes.point(lambda value: 255 - value).tobytes(), **image)
    else:
        mask = pdf.make_stream(strokes.convert("1").tobytes(), Subtype=Name.Image, ImageMask=True)
    mask.Width, mask.Height = strokes.size
    drawn = mask
    if kind != "stencil":
        drawn = pdf.make_stream(ink, Width=40, Height=20, Filter=Name.DCTDecode, **image)
        drawn.ColorSpace, drawn[kind] = Name.DeviceRGB, mask
    pdf.pages[0].Resources.XObject.K = drawn
    np.testing.assert_allclose(decoded(tmp_path, saved(pdf)).picture.convert("L"), strokes, atol=3)
