"""The three workbooks of a delivery. Delivery handbook, 12.1.3 and 12.1.4."""

import io
import re
import zipfile
from collections.abc import Sequence

import openpyxl

from draw_samples.binding import Leaf
from draw_samples.catalogue import DIMENSION, HOLDER, Work
from draw_samples.woodblock import DPI, GAIJI_PARTS

_REGISTER = (
    "名录号 普查编号 索书号 题名 册数 总叶数 开本尺寸 透字 夹框 夹字 皱褶 缺残叶 重叶 签条 夹纸 "
    "登记人员 登记日期 备注"
)
_GAIJI = "加工记录标识号 内部序号 外字 描述 位置"
_SUMMARY = (
    "项目建设年 单位名称 记录标识号 题名 TIFF格式文件数量 PDF格式文件数量 TXT格式文件数量 "
    "采集分辨率/拍照像素 备注"
)
_DATE = "2026-01-01"


def workbooks(work: Work, volumes: Sequence[Sequence[Leaf]]) -> dict[str, bytes]:
    """By their paths in the package."""
    places = [(rf"{n:04d}\{leaf.name}", leaf) for n, v in enumerate(volumes, 1) for leaf in v]
    shots = len({place.rstrip("AB") for place, _ in places})
    slips = [place.replace("a", "") for place, _ in places if place.endswith("aA")]
    slip_cell = f"{len(slips)}（{'、'.join(slips)}）" if slips else "无"
    register = [None, None, work.call_number, work.title, len(volumes), shots, DIMENSION]
    register += [*["无"] * 6, slip_cell, "无", HOLDER, _DATE, "示例数据"]
    left, right = GAIJI_PARTS
    gaiji_places = (place for place, leaf in places for _ in range(leaf.txt.count("〓")))
    gaiji = [
        [work.id, number, f"⿰{left}{right}", f"左{left}右{right}", place]
        for number, place in enumerate(gaiji_places, 1)
    ]
    counts = [shots, len(places), len(places)]
    summary = [2026, HOLDER, work.id, work.title, *counts, f"{DPI}DPI", "示例数据"]
    return {
        "metadata/文献整理登记表.xlsx": _workbook(_REGISTER, [register]),
        "metadata/古籍外字表.xlsx": _workbook(_GAIJI, gaiji),
        "information/项目总体说明文件.xlsx": _workbook(_SUMMARY, [summary]),
    }


def _workbook(headings: str, rows: Sequence[Sequence[object]]) -> bytes:
    book = openpyxl.Workbook()
    for row in (headings.split(), *rows):
        book.worksheets[0].append(list(row))
    dated, undated = io.BytesIO(), io.BytesIO()
    book.save(dated)
    # Take the time of saving out, so that drawing again changes no file.
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            data = re.sub(rb"[\d-]{10}T[\d:]{8}Z", f"{_DATE}T00:00:00Z".encode(), source.read(name))
            target.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return undated.getvalue()
