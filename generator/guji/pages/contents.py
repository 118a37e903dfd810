"""A book's contents as a data file, and the part of them that its page holds as HTML."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from guji.model.addresses import contents_uri
from guji.model.book import Entry
from guji.work.writer import Writer, read_data

ENTRIES_IN_PAGE = 2000


def write_contents(writer: Writer, book_id: str, entries: Sequence[Entry]) -> str:
    """Write the contents script and return its digest."""
    rows = [(e.level, e.title, e.author, e.volume, e.leaf, int(e.linked)) for e in entries]
    return writer.write_data(contents_uri(book_id), rows)


def read_contents(root: Path, book_id: str) -> list[Entry]:
    rows: list[tuple[int, str, str, str, str, int]] = read_data(
        root, contents_uri(book_id), list[tuple[int, str, str, str, str, int]]
    )
    return [Entry(*row[:5], linked=bool(row[5])) for row in rows]


def top_entries(entries: Sequence[Entry]) -> list[tuple[int, Entry]]:
    """The top levels that fit in a page, as (depth, entry). Depths start at 0 and never skip."""
    nested = []
    above: list[int] = []
    for entry in entries:
        while above and above[-1] >= entry.level:
            above.pop()
        nested.append((len(above), entry))
        above.append(entry.level)
    counts = Counter(depth for depth, _ in nested)
    depths, total = 1, counts[0]
    while counts[depths] and total + counts[depths] <= ENTRIES_IN_PAGE:
        total += counts[depths]
        depths += 1
    if total == 1:
        depths += 1  # the book's title alone would lead nowhere: show the start of the next level
    return [pair for pair in nested if pair[0] < depths][:ENTRIES_IN_PAGE]
