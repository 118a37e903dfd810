"""Whether the optional extra is installed. Asking loads none of it."""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from guji.errors import GujiError
from guji.messages import phrase


class Models(NamedTuple):
    detector: Path
    recogniser: Path


def installed_models() -> Models:
    """The files in rapidocr's wheel. GujiError says what to install if there are none."""
    package = find_spec("rapidocr")
    if package and package.origin and find_spec("onnxruntime"):
        folder = Path(package.origin).parent / "models"
        models = Models(folder / "PP-OCRv6_det_small.onnx", folder / "PP-OCRv6_rec_small.onnx")
        if all(path.is_file() for path in models):
            return models
    raise GujiError(phrase("ocr.not_installed"))
