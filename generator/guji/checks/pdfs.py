"""What a dual-layer PDF must be. Clauses 5.2.2 and 9.3."""

import io
import re
from collections.abc import Iterator

import pikepdf
from PIL import Image

from guji import limits
from guji.checks.outcome import Fault
from guji.rules import delivery as rules


def pdf_faults(data: bytes, picture: Image.Image) -> Iterator[Fault]:
    size = f"{len(data) // 1024:,} KB"
    if len(data) > limits.MEGABYTE:
        yield rules.PDF_LARGE, f"is {size}", f"大小为 {size}"
    elif len(data) < 500_000:
        yield rules.PDF_SMALL, f"is {size}", f"大小为 {size}"
    with pikepdf.open(io.BytesIO(data)) as pdf:
        version = max(pdf.pdf_version, str(pdf.Root.get("/Version", "/"))[1:])
        if version < "1.5":
            yield rules.PDF_VERSION, f"is version {version}", f"版本为 {version}"
        dictionaries = [
            o for o in pdf.objects if isinstance(o, pikepdf.Dictionary | pikepdf.Stream)
        ]
        images = [
            o for o in dictionaries if o.get("/Subtype") == "/Image" and not o.get("/ImageMask")
        ]
        largest = max(images, key=lambda image: int(image.Width) * int(image.Height), default=None)
        packing = (
            "".join(re.findall(r"/\w+Decode", repr(largest.get("/Filter"))))
            if largest is not None
            else ""
        )
        if packing != "/JPXDecode" or picture.mode != "RGB":
            what = f"{picture.mode}, {packing or 'none'}"
            yield rules.PDF_COMPRESSION, f"its picture is {what}", f"图像为 {what}"
        page = pdf.pages[0]
        forms = [o for o in dictionaries if o.get("/Subtype") == "/Form" and "/Resources" in o]
        for resources in (page.resources, *(form.Resources for form in forms)):
            for font in resources.get("/Font", pikepdf.Dictionary()).as_dict().values():
                inner = font.DescendantFonts[0] if "/DescendantFonts" in font else font
                name, described = (
                    str(inner.get("/BaseFont", "")),
                    inner.get("/FontDescriptor", pikepdf.Dictionary()),
                )
                is_embedded = any(
                    key in described for key in ("/FontFile", "/FontFile2", "/FontFile3")
                )
                if font.get("/Subtype") != "/Type3" and not (
                    is_embedded and re.match(r"/[A-Z]{6}\+", name)
                ):
                    yield (
                        rules.PDF_FONT,
                        f"has the font {name[1:]}",
                        f"字体 {name[1:]} 未以子集嵌入",
                    )
        if _shows_text(page):
            yield rules.PDF_LAYER, "its text is drawn over the picture", "文字显示在图像之上"


def _shows_text(page: pikepdf.Page) -> bool:
    """Whether visible text comes after the last picture."""
    modes, shown = [0], False
    for step in pikepdf.parse_content_stream(page, "q Q Tr Tj TJ Do"):
        operator = str(step.operator)
        if operator == "q":
            modes.append(modes[-1])
        elif operator == "Q":
            modes = modes[:-1] or [0]
        elif operator == "Tr":
            modes[-1] = int(step.operands[0])  # type: ignore[arg-type,unused-ignore]
        else:
            shown = operator != "Do" and (shown or modes[-1] != 3)
    return shown
