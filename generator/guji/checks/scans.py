"""The jobs for one TIFF and one PDF. Clauses 5.2 to 5.4 and 9.3."""

import io
import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pikepdf
from msgspec.structs import replace
from PIL import Image

from guji import limits
from guji.checks import rules
from guji.checks.outcome import Outcome
from guji.digests import digest
from guji.images.decode import Decoded, decode_scan
from guji.images.raster import raster_kind
from guji.model.book import Leaf, ScanSource
from guji.model.findings import Finding, Rule
from guji.model.source import SourceFile
from guji.model.text import searchable_text
from guji.readers.files import read_bytes
from guji.readers.txt import read_texts

_Fault = tuple[Rule, str, str]
_LEAST_PIXELS, _LEAST_DPI, _MOST_SKEW = 33_000_000, 399.5, 0.2


def check_scan(file: SourceFile, txt: SourceFile | None) -> Outcome:
    decoded = decode_scan(ScanSource(file))
    outcome = Outcome(decoded.findings)
    if (picture := decoded.picture) is None:
        return outcome
    outcome.size = picture.size
    small = picture.resize(
        (picture.width // 4 + 1, picture.height // 4 + 1), Image.Resampling.NEAREST
    )
    grey = np.asarray(small.convert("L"))
    outcome.picture = digest(small.tobytes()) if grey.min() < grey.max() else ""
    data = read_bytes(file, limits.SCAN_BYTES)
    if file.suffix in (".tif", ".tiff"):
        faults = [*_tiff_faults(data), *_skew_faults(grey)]
    elif file.suffix == ".pdf" and raster_kind(data):
        faults = [
            (rules.PDF_COMPRESSION, "is an image under the name of a PDF", "实为图像文件，不是 PDF")
        ]
    elif file.suffix == ".pdf":
        faults = list(_pdf_faults(data, picture))
        outcome.findings += _text_findings(file, txt, decoded)
    else:
        faults = []
    outcome.findings += (rule.at(file.path, en, zh) for rule, en, zh in faults)
    return outcome


def _tiff_faults(data: bytes) -> Iterator[_Fault]:
    if raster_kind(data) != "TIFF":
        yield rules.TIFF_FORM, "is not a TIFF", "实际不是 TIFF 文件"
        return
    with Image.open(io.BytesIO(data)) as master:
        bits, packing = getattr(master, "tag_v2", {}).get(258, (1,)), master.info.get("compression")
        if master.mode != "RGB" or set(bits) != {8} or packing != "tiff_lzw":
            what = f"{master.mode}, {sum(bits)} bit, {packing}"
            yield rules.TIFF_FORM, f"is {what}", f"为 {what}"
        dpi, pixels = float(min(master.info.get("dpi", (0,)))), master.width * master.height
        if not (dpi >= _LEAST_DPI or pixels >= _LEAST_PIXELS):
            yield (
                rules.TIFF_RESOLUTION,
                f"has {dpi:.0f} DPI and {pixels / 1e6:.1f} megapixels",
                f"为 {dpi:.0f} DPI、{pixels / 1e4:.0f} 万像素",
            )
        if not master.info.get("icc_profile"):
            yield rules.TIFF_PROFILE, "has no ICC profile", "没有 ICC 配置文件"


def _skew_faults(grey: "np.ndarray[tuple[int, ...], np.dtype[np.uint8]]") -> Iterator[_Fault]:
    """The angle at which the ink falls into the sharpest columns."""
    y, x = np.nonzero(grey < 0.6 * np.median(grey))
    if len(x) < 200:
        return
    step = len(x) // 100_000 + 1
    # Jitter, or the pixel grid itself would favour the upright.
    y, across = y[::step], x[::step] + np.random.default_rng(0).random(len(x[::step]))
    angles = np.arange(-60, 61) / 20
    shifted = ((across + y * np.tan(np.radians(angle)) + len(grey)).astype(int) for angle in angles)
    scores = np.array([np.square(np.bincount(columns), dtype=float).sum() for columns in shifted])
    angle = abs(angles[scores.argmax()])
    if angle > _MOST_SKEW + 0.01 and scores.max() > 1.01 * scores[len(angles) // 2]:
        yield rules.SKEW, f"seems skewed by {angle:.2f}°", f"约倾斜 {angle:.2f} 度"


def _pdf_faults(data: bytes, picture: Image.Image) -> Iterator[_Fault]:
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


def _text_findings(file: SourceFile, txt: SourceFile | None, decoded: Decoded) -> Iterator[Finding]:
    runs = read_texts([Leaf("", txt)], [])[0]
    if runs is None or any(
        finding.rule.id == "pdf-text-unreadable" for finding in decoded.findings
    ):
        return
    wanted, layer = (
        Counter(searchable_text(runs)),
        Counter(searchable_text(decoded.layer.runs if decoded.layer else ())),
    )
    if wanted and not layer:
        yield rules.PDF_LAYER.at(file.path, "has no text layer", "没有文字层")
    elif wanted != layer:
        # By count and not by position: a text layer has no order of its own.
        lacks, has = (
            "".join(difference.elements()) for difference in (wanted - layer, layer - wanted)
        )
        count = max(len(lacks), len(has))
        rate = f"{count}/{wanted.total()}, {1000 * count / max(1, wanted.total()):.1f}‰"
        en = f"only the TXT has “{lacks[:40]}” and only the PDF “{has[:40]}” ({rate})"
        zh = f"TXT 独有“{lacks[:40]}”，PDF 独有“{has[:40]}”（{rate}）"
        yield replace(rules.PDF_TEXT.at(file.path, en, zh), count=count)
