"""Any decoded picture to 8-bit sRGB or grey, which every browser shows alike."""

import io
from functools import lru_cache

import imagecodecs
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageCms

from guji.messages import phrase

_MODE_OF_SPACE = {"RGB": "RGB", "GRAY": "L", "CMYK": "CMYK"}
_WITH_ALPHA = {"LA": "L", "RGBA": "RGB"}


class BadProfile(Exception):
    """An ICC profile cannot be applied."""


def adobe_rgb_profile() -> bytes:
    return bytes(imagecodecs.cms_profile("adobergb"))


def to_eight_bits(samples: NDArray[np.integer], bits: int) -> NDArray[np.uint8]:
    """Scale samples of another depth. Pillow's own conversion clips them."""
    if bits < 8:
        return np.asarray(samples.astype(np.uint16) * 255 // (2**bits - 1), dtype=np.uint8)
    return (samples >> (bits - 8) if bits > 8 else samples).astype(np.uint8, copy=False)


def to_srgb(picture: Image.Image, profile: bytes | None) -> Image.Image:
    """The picture as `RGB` or `L`, on white. Raises BadProfile."""
    if picture.mode == "LAB":
        return picture.convert("RGB")
    grey = picture.mode in ("1", "L", "LA")
    if picture.has_transparency_data:
        picture = _on_white(picture.convert("LA" if grey else "RGBA"))
    elif picture.mode not in ("L", "RGB", "CMYK"):
        picture = picture.convert("L" if grey else "RGB")
    transform = _transform(profile, picture.mode) if profile else None
    if transform:
        return transform.apply(picture)
    return picture.convert("RGB") if picture.mode == "CMYK" else picture


def _on_white(picture: Image.Image) -> Image.Image:
    paper = Image.new(_WITH_ALPHA[picture.mode], picture.size, "white")
    paper.paste(picture.convert(paper.mode), mask=picture.getchannel("A"))
    return paper


@lru_cache(maxsize=8)
def _transform(profile: bytes, mode: str) -> ImageCms.ImageCmsTransform | None:
    """None when the profile would change nothing. A delivery has few profiles, so keep them."""
    try:
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        space = source.profile.xcolor_space.strip()
    except (OSError, UnicodeError) as error:
        raise BadProfile(str(error)) from error
    if _MODE_OF_SPACE.get(space) != mode:
        if {mode, space} in ({"L", "RGB"}, {"RGB", "GRAY"}):
            return None  # left over from before a change of mode; viewers ignore it too
        raise BadProfile(phrase("scans.other_colour_space", space=space, mode=mode))
    # Without this flag, Little CMS approximates a grey curve and loses the shadows.
    flags = ImageCms.Flags.NOOPTIMIZE if mode == "L" else ImageCms.Flags.NONE
    target = ImageCms.createProfile("sRGB")
    try:
        transform = ImageCms.buildTransform(source, target, mode, "RGB", flags=flags)
    except ImageCms.PyCMSError as error:
        raise BadProfile(str(error)) from error
    return None if mode == "RGB" and _is_identity(transform) else transform


def _is_identity(transform: ImageCms.ImageCmsTransform) -> bool:
    steps = np.arange(0, 256, 15, dtype=np.uint8)
    probe = np.stack(np.meshgrid(steps, steps, steps), axis=-1).reshape(1, -1, 3)
    after = np.asarray(transform.apply(Image.fromarray(probe)), dtype=np.int16)
    return bool(np.abs(after - probe).max() <= 1)
