"""What can be wrong with a scan."""

from guji import limits
from guji.errors import BadFile
from guji.model.findings import Finding, Phrase, Rule

_EXPORT_AGAIN = Phrase(
    "Copy the file again, or export it anew from its master.",
    "请重新复制该文件，或由母本重新导出。",
)

UNKNOWN_FORMAT = Rule(
    id="scan-format",
    clause="12.2",
    title=Phrase("A scan is a PDF or an image", "图像文件是 PDF 或图片"),
    remedy=_EXPORT_AGAIN,
    in_build="error",
)
TRUNCATED = Rule(
    id="scan-truncated",
    clause="9.3.2",
    title=Phrase("A scan's file is complete", "图像文件完整"),
    remedy=_EXPORT_AGAIN,
    in_build="error",
)
DAMAGED = Rule(
    id="scan-damaged",
    clause="9.3.1",
    title=Phrase("A scan can be decoded", "图像文件能够打开和显示"),
    remedy=_EXPORT_AGAIN,
    in_build="error",
)
PASSWORD = Rule(
    id="pdf-password",
    clause="9.3.1",
    title=Phrase("A PDF opens without a password", "PDF 无需密码即可打开"),
    remedy=Phrase("Save the PDF without a password.", "请去除密码后重新保存。"),
    in_build="error",
)
TOO_MANY_PIXELS = Rule(
    id="scan-pixels",
    clause="",
    title=Phrase("A scan is within the limit on pixels", "图像像素数不超过上限"),
    remedy=Phrase("Divide the picture into several leaves.", "请将图像切分为多叶。"),
    in_build="error",
)
SCALED_DOWN = Rule(
    id="scan-length",
    clause="",
    title=Phrase("A scan's sides fit in a JPEG", "图像边长不超过 JPEG 的上限"),
    remedy=TOO_MANY_PIXELS.remedy,
    severity="warning",
    in_build="warning",
)
MANY_PAGES = Rule(
    id="scan-pages",
    clause="5.4.2.2",
    title=Phrase("A scan's file holds one page", "每个图像文件只含一页"),
    remedy=Phrase("Split it into one file for each leaf.", "请拆分为每叶一个文件。"),
    in_build="warning",
)
BAD_PROFILE = Rule(
    id="scan-profile",
    clause="5.3.3",
    title=Phrase("A scan's ICC profile can be applied", "图像的 ICC 配置文件可用"),
    remedy=Phrase("Embed the scanner's profile again.", "请重新嵌入采集设备的 ICC 配置文件。"),
    severity="warning",
    in_build="warning",
)
BAD_LAYER = Rule(
    id="pdf-text-unreadable",
    clause="5.4.2.4",
    title=Phrase("A PDF's text layer can be read", "PDF 文字层可以读取"),
    remedy=Phrase(
        "Export the PDF again with a Unicode text layer.", "请重新导出带 Unicode 文字层的 PDF。"
    ),
    in_build="warning",
)


def truncated(path: str, kind: str) -> BadFile:
    en, zh = f"the {kind} data is truncated", f"{kind} 数据不完整（被截断）"
    return BadFile(TRUNCATED.at(path, en, zh))


def damaged(path: str, kind: str, cause: object) -> BadFile:
    en, zh = f"the {kind} data is damaged ({cause})", f"{kind} 数据已损坏（{cause}）"
    return BadFile(DAMAGED.at(path, en, zh))


def many_pages(path: str, count: int) -> Finding:
    en, zh = f"it has {count} pages, and only the first is used", f"共 {count} 页，只使用第一页"
    return MANY_PAGES.at(path, en, zh)


def require_pixel_limit(path: str, width: int, height: int) -> None:
    """Refuse by the header's word, before any memory is spent."""
    if width * height > limits.SCAN_PIXELS:
        size, limit = f"{width:,} × {height:,}", f"{limits.SCAN_PIXELS:,}"
        en = f"too many pixels: {size}, where the limit is {limit}"
        raise BadFile(TOO_MANY_PIXELS.at(path, en, f"像素过多：{size}，上限为 {limit}"))
