"""A seeded library of records, for the catalogue and `guji find`. The people are placeholders."""

import random
from typing import NamedTuple

from deliveries import write_book

PEOPLE = [("宋", "甲子"), ("宋", "乙丑"), ("明", "丙寅"), ("唐", "丁卯"), ("清", "東蘇")]
CLASSES = {
    "經部　易類　傳說之屬": ("經部", "易類", "傳說之屬"),
    "经部 易类": ("經部", "易類"),
    "子部 道家": ("子部", "道家類"),
    "集部別集類": ("集部", "別集類"),
}


class Entry(NamedTuple):
    id: str
    title: str
    period: str
    person: str
    path: tuple[str, ...]
    year: int | None
    edition: str
    holder: str


def write_library(root, size, seed=1):
    chance, entries = random.Random(seed), []
    for number in range(size):
        period, person = chance.choice(PEOPLE)
        subject = chance.choice(list(CLASSES))
        entry = Entry(
            f"99991302026{number:04d}",
            "".join(chance.choices("山川草木會稽集錄", k=4)),
            period,
            person,
            CLASSES[subject],
            chance.choice([None, *[chance.randrange(1100, 1900)] * 5]),
            chance.choice(["刻本", "抄本", "活字本"]),
            chance.choice(["東館", "西館"]),
        )
        # One person comes in both scripts.
        written = "东苏" if person == "東蘇" and number % 4 == 0 else person
        record = (
            f'<creator statementOfResponsiblePerson="{period}" role="撰">{written}</creator>'
            f"<edition>{entry.edition}</edition><collectionUnit>{entry.holder}</collectionUnit>"
            f"<FDC>{subject}</FDC>{f'<issued>{entry.year}</issued>' * bool(entry.year)}"
        )
        contents = [(1, entry.title, "0001", "1"), (2, f"序{number}號", "0001", "1", "戊辰")]
        text = {"0001": {"0001": "序"}}
        write_book(root, text, book=entry.id, title=entry.title, record=record, contents=contents)
        entries.append(entry)
    return entries
