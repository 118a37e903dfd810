"""Drawing a finding's evidence."""

import io

from PIL import Image, ImageDraw

from guji.checks.pictures.sketch import jpeg_bytes
from guji.checks.pictures.store import FactStore
from guji.model.findings import Evidence
from guji.model.published import BOX_SCALE, Box

_VERMILION = (214, 48, 24)
_LARGEST_CROP = (800, 600)
_CROP_MARGIN = 40  # pixels
_LAYER_ZOOM = 2


def draw_evidence(evidence: Evidence, store: FactStore) -> bytes:
    """A JPEG, or nothing if the scan cannot be decoded."""
    source = evidence.scan
    if evidence.view == "crop" or source.half or source.page:
        return _from_scan(evidence)
    facts = store.facts(source.file)
    if evidence.view == "detail" or not facts.sketch:
        return facts.detail
    picture: Image.Image = Image.open(io.BytesIO(facts.sketch))
    if evidence.view == "layer" and facts.layer:
        picture = picture.resize((picture.width * _LAYER_ZOOM, picture.height * _LAYER_ZOOM))
        for box in facts.layer.boxes:
            _outline(picture, box, 1)
    elif evidence.box:
        _outline(picture, evidence.box, 3)
    return jpeg_bytes(picture)


def _from_scan(evidence: Evidence) -> bytes:
    from guji.images.decode import decode_scan

    decoded = decode_scan(evidence.scan).picture
    if decoded is None:
        return b""
    picture = decoded.convert("RGB")
    if evidence.box:
        _outline(picture, evidence.box, max(2, picture.height // 600))
    if evidence.box and evidence.view == "crop":
        left, top, right, bottom = _pixels(evidence.box, picture, _CROP_MARGIN)
        picture = picture.crop((left, top, right + 1, bottom + 1))
    picture.thumbnail(_LARGEST_CROP)
    return jpeg_bytes(picture)


def _pixels(box: Box, picture: Image.Image, margin: int) -> Box:
    left, right = sorted(edge * picture.width // BOX_SCALE for edge in box[::2])
    top, bottom = sorted(edge * picture.height // BOX_SCALE for edge in box[1::2])
    right, bottom = min(right + margin, picture.width - 1), min(bottom + margin, picture.height - 1)
    return min(max(left - margin, 0), right), min(max(top - margin, 0), bottom), right, bottom


def _outline(picture: Image.Image, box: Box, width: int) -> None:
    # A wide outline stands clear of a thin fault, such as a coloured line.
    corners = _pixels(box, picture, 2 * (width - 1))
    ImageDraw.Draw(picture).rectangle(corners, outline=_VERMILION, width=width)
