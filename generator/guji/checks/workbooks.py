"""The three workbooks, and their counts against the files. Clauses 6.1, 6.5 and 12.1."""

import re
from collections.abc import Iterator

from guji.checks.files import KIND_NAMES
from guji.messages import phrase
from guji.model.findings import BadFile, Finding
from guji.model.source import SourceFile
from guji.readers.delivery import Delivery
from guji.readers.workbook import Row, heading_key, matching_ids, read_table
from guji.rules import delivery as rules

# A * marks a column that every row must fill.
_WORKBOOKS = {
    "文献整理登记表": """
        名录号 普查编号 *索书号 *题名 *册数 *总叶数 *开本尺寸 透字 夹框 夹字 皱褶/皱折 缺残叶
        重叶 签条 夹纸 *登记人员 *登记日期 备注
    """,
    "古籍外字表": "*加工记录标识号 *内部序号 *外字 *描述 *位置",
    "项目总体说明文件": """
        *项目建设年 *单位名称 *记录标识号/加工记录标识号 *题名 *TIFF格式文件数量
        *PDF格式文件数量 *TXT格式文件数量 *采集分辨率/拍照像素 备注
    """,
}


def _headings(word: str) -> list[str]:
    names = word.lstrip("*").split("/")
    return [*names, "/".join(names[:2])]


def check_workbooks(delivery: Delivery, common: list[SourceFile]) -> Iterator[Finding]:
    for title, words in _WORKBOOKS.items():
        mark = heading_key(title.removeprefix("古籍")[:4])
        files = [f for f in (*delivery.workbooks, *common) if mark in heading_key(f.name)]
        if not files:
            yield rules.WORKBOOK_MISSING.at(
                delivery.package.path, phrase("check.no_workbook", name=title)
            )
        headings = {_headings(word)[0]: _headings(word) for word in words.split()}
        required = [_headings(word)[0] for word in words.split() if word[0] == "*"]
        rows: list[tuple[SourceFile, Row]] = []
        for file in files:
            try:
                table = read_table(file, headings, ["位置" if "外字" in title else "题名"], [])
            except BadFile as error:
                if "外字" not in title:  # the reader has reported that one
                    yield error.finding
                files = []
                continue
            faults = [
                (0, phrase("check.no_column", column=name))
                for name in headings
                if name not in table.columns
            ]
            if file.suffix in (".csv", ".tsv"):
                faults.append((0, phrase("check.not_excel")))
            for row in table.rows:
                empty = [
                    name for name in required if name in table.columns and name not in row.cells
                ]
                faults += [(row.line, phrase("check.cell_empty", column=name)) for name in empty]
                rows.append((file, row))
            yield from (
                rules.WORKBOOK_FORM.at(file.path, detail, line=line) for line, detail in faults
            )
        if files and "说明" in title:
            yield from _check_statement(delivery, files[0], rows)
        elif files and "登记" in title:
            yield from _check_register(delivery, [pair for pair in rows if pair[0] not in common])


def _number(row: Row, column: str) -> int | None:
    found = re.match(r"\d{1,9}", row.cells.get(column, "").replace(",", ""))
    return int(found[0]) if found else None


def _miscount(file: SourceFile, row: Row, column: str, given: int, actual: int) -> Finding:
    detail = phrase("check.miscounted", column=column, given=given, actual=actual)
    return rules.WORKBOOK_COUNT.at(file.path, detail, line=row.line)


def _check_statement(
    delivery: Delivery, first: SourceFile, rows: list[tuple[SourceFile, Row]]
) -> Iterator[Finding]:
    ids = [book.id for book in delivery.books]
    own = [
        (file, row, found[0])
        for file, row in rows
        if (found := matching_ids(row.cells.get("记录标识号", ""), ids))
    ]
    if not own:
        yield rules.WORKBOOK_COUNT.at(first.path, phrase("check.no_row", book=ids[0]))
    for file, row, book in own:
        for kind, label in KIND_NAMES.items():
            column = f"{label}格式文件数量"
            counts = [(owner, len(files[kind])) for (owner, _), files in delivery.files.items()]
            alone = sum(count for owner, count in counts if owner == book)
            whole = sum(count for _, count in counts) if book == ids[0] else alone
            if (given := _number(row, column)) not in (None, alone, whole):
                yield _miscount(file, row, column, given or 0, whole)


def _check_register(delivery: Delivery, rows: list[tuple[SourceFile, Row]]) -> Iterator[Finding]:
    """The register is of the physical book, so a 丛书 is counted by its masters."""
    volumes = [files for (book, _), files in delivery.files.items() if book == delivery.books[0].id]
    if not rows or not volumes:
        return
    shots = sum(len({name.whole for kind in files.values() for name in kind}) for files in volumes)
    slips = sum(
        len({name.whole for kind in files.values() for name in kind if name.slip})
        for files in volumes
    )
    halves = sum(max(map(len, files.values())) for files in volumes)
    # 总叶数 may count shots, printed leaves without the covers, or files.
    allowed = {
        "册数": {len(volumes)},
        "总叶数": {halves, *range(shots - 3 * len(volumes) - slips, shots + 1)},
    }
    for column, counts in allowed.items():
        given = sum(_number(row, column) or 0 for _, row in rows)
        if given and given not in counts:
            yield _miscount(*rows[0], column, given, len(volumes) if column == "册数" else shots)
