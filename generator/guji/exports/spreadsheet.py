"""Rows as an .xlsx in which text stays text."""

import io
from collections.abc import Sequence

from guji.model.text import xml_safe

_MOST_ROWS = 1_000_000


def xlsx_bytes(rows: Sequence[Sequence[str | int]]) -> bytes:
    """The first row is the header, which every sheet repeats, with a filter."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    for first in range(1, max(len(rows), 2), _MOST_ROWS):
        sheet = book.create_sheet()
        sheet.freeze_panes = "A2"
        body = rows[first : first + _MOST_ROWS]
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(rows[0]))}{len(body) + 1}"
        for at in range(len(rows[0])):
            widest = max(len(str(row[at]).encode("gb18030")) for row in rows[:200] if at < len(row))
            sheet.column_dimensions[get_column_letter(at + 1)].width = min(widest + 4, 60)
        for row in (rows[0], *body):
            cells = [WriteOnlyCell(sheet, xml_safe(v) if isinstance(v, str) else v) for v in row]
            for cell in cells:
                if cell.data_type == "f":
                    cell.data_type, cell.quotePrefix = "s", True
            sheet.append(cells)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
