"""A PDF page as a picture: its image stream when that alone is the page, else a rendering."""

from collections.abc import Iterator

import pikepdf
import pypdfium2
import pypdfium2.raw as pdfium
from PIL import Image

from guji.images import jpeg2000
from guji.images.pdf_content import PageContent, Placed, image_size
from guji.images.pdf_file import PdfFile
from guji.images.pdf_values import entry, filters, listed, name_of, number
from guji.images.raster import Raster, decode_raster, open_whole
from guji.messages import phrase
from guji.readers.paged import faults
from guji.readers.paged.kinds import JPEG_2000

_KINDS = {"/JPXDecode": JPEG_2000, "/DCTDecode": "JPEG"}
_LOSSLESS = {"/FlateDecode", "/LZWDecode", "/ASCII85Decode", "/ASCIIHexDecode"}
_CHANNELS = {"/DeviceGray": 1, "/DeviceRGB": 3, "/DeviceCMYK": 4}
_ALTERS_SAMPLES = ("/SMask", "/Mask", "/ImageMask", "/Decode", "/DecodeParms", "/OC")
_STENCIL_WEIGHT = 10
_TYPESET_SCALE = 200 / 72  # pixels to a point, for a page that is not a scan


def decode_page(pdf: PdfFile) -> Raster:
    sole = pdf.content.sole_image()
    raster = _from_stream(sole.stream, pdf.path) if sole and sole.stream is not None else None
    if raster is None:
        return Raster(_render(pdf))
    if clockwise := pdf.page.get_rotation():
        return raster._replace(picture=raster.picture.rotate(-clockwise, expand=True))
    return raster


def _colour_space(stream: pikepdf.Object) -> tuple[int, bytes | None]:
    """The number of channels, 0 unless they are plain grey, RGB or CMYK, and the ICC profile."""
    family, *details = listed(entry(stream, "/ColorSpace")) or [None]
    if name_of(family) == "/ICCBased" and details and isinstance(details[0], pikepdf.Stream):
        return int(number(entry(details[0], "/N"))), details[0].read_bytes()
    return _CHANNELS.get(name_of(family), 0), None


def _from_stream(stream: pikepdf.Object, path: str) -> Raster | None:
    kind = _KINDS.get("".join(filters(stream)))
    channels, profile = _colour_space(stream)
    declared = "/ColorSpace" in stream  # JPEG 2000 may leave it to its own header
    altered = any(stream.get(key) not in (None, False) for key in _ALTERS_SAMPLES)
    if not kind or altered or (declared and channels not in (1, 3)):
        return None
    raster = decode_raster(stream.read_raw_bytes(), kind, path, in_pdf=True)
    return Raster(raster.picture, profile or raster.profile)


def _render(pdf: PdfFile) -> Image.Image:
    """PDFium applies the images' profiles itself."""
    for image in _with_masks(pdf.content.images):
        _require_whole(image, pdf.path)
    scale = _scan_scale(pdf.content)
    width, height = (max(1, round(side * scale)) for side in pdf.page.get_size())
    faults.require_usable_size(pdf.path, "PDF", width, height)
    return _draw(pdf.page, width, height)


def _with_masks(images: list[Placed]) -> Iterator[Placed]:
    """The images and their masks. A mask lies where its image does, and has pixels of its own."""
    for image in images:
        yield image
        for key in ("/Mask", "/SMask"):
            if isinstance(mask := entry(image.stream, key), pikepdf.Stream):
                yield Placed(mask, *image_size(mask), image.matrix)


def _scan_scale(content: PageContent) -> float:
    """The finest resolution that a real part of the page has."""
    enough = max((image.area for image in content.images), default=0) / 4
    scale = covered = 0.0
    for image in sorted(_with_masks(content.images), key=lambda image: -max(image.scales)):
        # A stencil is cut to its block of text, so a small one still stands for the page.
        covered += image.area * (_STENCIL_WEIGHT if image.is_stencil else 1)
        if covered >= enough:
            scale = max(image.scales)
            break
    return scale if content.is_scan else min(max(scale, _TYPESET_SCALE), 3 * _TYPESET_SCALE)


def _require_whole(image: Placed, path: str) -> None:
    """PDFium draws what it can of a broken image and says nothing, so look first."""
    faults.require_usable_size(path, "PDF", image.width, image.height)
    if image.stream is None:
        return
    packing = filters(image.stream)
    if packing == ["/JPXDecode"]:
        jpeg2000.read_header(image.stream.read_raw_bytes(), path)
    elif packing == ["/DCTDecode"]:
        open_whole(image.stream.read_raw_bytes(), "JPEG", path)
    elif _LOSSLESS.issuperset(packing):
        channels = _colour_space(image.stream)[0] or 1
        bits = channels * int(number(entry(image.stream, "/BitsPerComponent"), 1))
        if len(image.stream.read_bytes()) < image.width * image.height * bits // 8:
            raise faults.truncated(path, phrase("scans.pdf_image"))


def _draw(page: pypdfium2.PdfPage, width: int, height: int) -> Image.Image:
    # `page.render` rounds the size up, which would resample a scan by one pixel and blur it.
    bitmap = pypdfium2.PdfBitmap.new_native(width, height, pdfium.FPDFBitmap_BGR)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    pdfium.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, pdfium.FPDF_ANNOT)
    picture: Image.Image = bitmap.to_pil()
    return picture
