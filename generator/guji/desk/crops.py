"""The piece of a leaf's picture that shows one character among its neighbours."""

import io

from guji.model.published import BOX_SCALE, Box

_ACROSS, _ALONG = 0.35, 1.1  # margins, in widths of the box
_LARGEST = (240, 480)
_VERMILION = (214, 48, 24)


def crop_around(jpeg: bytes, box: Box) -> bytes:
    from PIL import Image, ImageDraw

    picture = Image.open(io.BytesIO(jpeg))
    left, right = sorted(edge * picture.width // BOX_SCALE for edge in box[::2])
    top, bottom = sorted(edge * picture.height // BOX_SCALE for edge in box[1::2])
    size = max(right - left, 8)
    x, y = max(left - round(_ACROSS * size), 0), max(top - round(_ALONG * size), 0)
    corner = min(right + _ACROSS * size, picture.width), min(bottom + _ALONG * size, picture.height)
    piece = picture.crop((x, y, max(corner[0], x + 1), max(corner[1], y + 1))).convert("RGB")
    clear = size // 8  # of the strokes
    outline = (left - x - clear, top - y - clear, right - x + clear, bottom - y + clear)
    ImageDraw.Draw(piece).rectangle(outline, outline=_VERMILION, width=max(size // 30, 1))
    piece.thumbnail(_LARGEST)
    encoded = io.BytesIO()
    piece.save(encoded, "JPEG", quality=90)
    return encoded.getvalue()
