"""Findings that several decoders raise alike."""

from guji import limits
from guji.model.findings import BadFile, Finding
from guji.rules import scans as rules


def truncated(path: str, kind: str) -> BadFile:
    en, zh = f"the {kind} data is truncated", f"{kind} 数据不完整（被截断）"
    return BadFile(rules.TRUNCATED.at(path, en, zh))


def damaged(path: str, kind: str, cause: object) -> BadFile:
    en, zh = f"the {kind} data is damaged ({cause})", f"{kind} 数据已损坏（{cause}）"
    return BadFile(rules.DAMAGED.at(path, en, zh))


def many_pages(path: str, count: int) -> Finding:
    en, zh = f"it has {count} pages, and only the first is used", f"共 {count} 页，只使用第一页"
    return rules.MANY_PAGES.at(path, en, zh)


def require_pixel_limit(path: str, width: int, height: int) -> None:
    """Refuse by the header's word, before any memory is spent."""
    if width * height > limits.SCAN_PIXELS:
        size, limit = f"{width:,} × {height:,}", f"{limits.SCAN_PIXELS:,}"
        en = f"too many pixels: {size}, where the limit is {limit}"
        raise BadFile(rules.TOO_MANY_PIXELS.at(path, en, f"像素过多：{size}，上限为 {limit}"))
