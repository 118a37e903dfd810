"""What a dual-layer PDF must be. Clauses 5.2.2 and 5.4.2.4."""

import io
import re
from collections.abc import Iterator

import pikepdf
from PIL import Image

from guji import limits
from guji.checks.outcome import Fault
from guji.messages import phrase
from guji.rules import delivery as rules

_LEAST_BYTES = 500_000
_LEAST_VERSION = "1.5"
_INVISIBLE = 3  # a text rendering mode
_DEEPEST_FORM = 8
_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")


def pdf_faults(data: bytes, picture: Image.Image) -> Iterator[Fault]:
    size = phrase("check.size_is", kilobytes=len(data) // 1024)
    if len(data) > limits.MEGABYTE:
        yield rules.PDF_LARGE, size
    elif len(data) < _LEAST_BYTES:
        yield rules.PDF_SMALL, size
    with pikepdf.open(io.BytesIO(data)) as pdf:
        version = max(pdf.pdf_version, str(pdf.Root.get("/Version", "/"))[1:])
        if version < _LEAST_VERSION:
            yield rules.PDF_VERSION, phrase("check.version_is", version=version)
        compression = _compression(pdf)
        if compression != "/JPXDecode" or picture.mode != "RGB":
            form = f"{picture.mode}, {compression or 'none'}"
            yield rules.PDF_COMPRESSION, phrase("check.picture_is", form=form)
        page = pdf.pages[0]
        text = _PageText()
        text.read(page.obj, page.resources, mode=0)
        for name in text.bad_fonts:
            yield rules.PDF_FONT, phrase("check.font_not_subset", font=name)
        if text.is_on_top:
            yield rules.PDF_LAYER, phrase("check.text_over_picture")


def _entry(owner: object, key: str) -> object:
    """A dictionary's value. A vendor's PDF may hold anything where a dictionary belongs."""
    return owner.get(key) if isinstance(owner, pikepdf.Dictionary | pikepdf.Stream) else None


def _compression(pdf: pikepdf.Pdf) -> str:
    """The filters of the largest picture."""

    def pixels(image: object) -> int:
        width, height = _entry(image, "/Width"), _entry(image, "/Height")
        return width * height if isinstance(width, int) and isinstance(height, int) else 0

    images = [
        each
        for each in pdf.objects
        if _entry(each, "/Subtype") == "/Image" and _entry(each, "/ImageMask") is not True
    ]
    largest = max(images, key=pixels, default=None)
    return "".join(re.findall(r"/\w+Decode", repr(_entry(largest, "/Filter"))))


class _PageText:
    """How a page draws its text. A font that draws nothing is no part of the text layer."""

    def __init__(self) -> None:
        self.bad_fonts: dict[str, None] = {}
        self.is_on_top = False  # visible text comes after the last picture
        self._forms_read: set[tuple[int, int]] = set()

    def read(self, content: pikepdf.Object, resources: object, mode: int, depth: int = 0) -> None:
        font_name = ""
        saved: list[tuple[int, str]] = []
        fonts_used: dict[str, None] = {}
        for operator, operand in _instructions(content):
            if operator == "q":
                saved.append((mode, font_name))
            elif operator == "Q":
                mode, font_name = saved.pop() if saved else (mode, font_name)
            elif operator == "Tr":
                mode = operand if isinstance(operand, int) else mode
            elif operator == "Tf":
                font_name = _name(operand)
            elif operator == "Do":
                self._draw(_name(operand), resources, mode, depth)
            else:
                fonts_used[font_name] = None
                self.is_on_top |= mode != _INVISIBLE
        for name in filter(None, fonts_used):
            self._check_font(_entry(_entry(resources, "/Font"), name), name)

    def _draw(self, name: str, resources: object, mode: int, depth: int) -> None:
        drawn = _entry(_entry(resources, "/XObject"), name) if name else None
        if not isinstance(drawn, pikepdf.Stream) or drawn.get("/Subtype") != "/Form":
            self.is_on_top = False
        elif depth < _DEEPEST_FORM and drawn.objgen not in self._forms_read:
            self._forms_read.add(drawn.objgen)
            self.read(drawn, drawn.get("/Resources", resources), mode, depth + 1)

    def _check_font(self, font: object, resource_name: str) -> None:
        if _entry(font, "/Subtype") == "/Type3":  # its glyphs are part of the page
            return
        descendants = _entry(font, "/DescendantFonts")
        if isinstance(descendants, pikepdf.Array) and len(descendants):
            font = descendants[0]
        name = _name(_entry(font, "/BaseFont")) or resource_name
        descriptor = _entry(font, "/FontDescriptor")
        is_embedded = any(_entry(descriptor, key) is not None for key in _FONT_FILES)
        is_subset = re.match(r"/[A-Z]{6}\+", name)
        if not (is_embedded and is_subset):
            self.bad_fonts[name[1:]] = None


def _name(value: object) -> str:
    if not isinstance(value, pikepdf.Name):
        return ""
    try:
        return str(value)
    except UnicodeDecodeError:  # Chinese software writes font names in GBK
        return value.unparse().decode("ascii", "replace")


def _instructions(content: pikepdf.Object) -> Iterator[tuple[str, object]]:
    """The operators that bear on text, each with its first operand."""
    try:
        steps = pikepdf.parse_content_stream(content, "q Q Tr Tf Tj TJ ' \" Do")
    except pikepdf.PdfError:  # the decoder reports a page that cannot be read
        return
    for step in steps:
        yield str(step.operator), step.operands[0] if len(step.operands) else None
