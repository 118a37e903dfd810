"""The names by which a record may refer to a book."""

import re
import unicodedata
from collections.abc import Iterable

from guji.model.book import Book
from guji.model.record import Record

IDENTIFIERS = (
    "identifier",
    "generalRegistrationNumber",
    "otherLocalNumber",
    "digitalResourceIdentificationNumber",
)
# Headings and tags outside the standards, for a column that names a book.
_NAMING = re.compile(
    r"(?<![序类類卷册冊页頁叶葉年])[号號]|[标標][识識]|文件|目[录錄]|id$|identifier|number|folder|file",
    re.IGNORECASE,
)
_TITLING = re.compile(r"[题題书書]名|名[称稱]|title", re.IGNORECASE)
# What Excel makes of a long number: 9.99913E+14, or 15 digits and then zeros.
_ROUNDED = re.compile(r"\d(?:\.\d+)?e\+?\d+|\d{14,15}0{4}")


def name_key(name: str) -> str:
    """A name without letter case, spaces, full-width forms or the zeros that Excel drops."""
    plain = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    return plain.removesuffix(".0").lstrip("0") or plain


def name_keys(names: Iterable[str]) -> set[str]:
    return {name_key(name) for name in names if name}


def identifier_keys(record: Record) -> set[str]:
    """The identifiers that the standards give it."""
    return name_keys(field.value for field in record.all(*IDENTIFIERS))


def number_keys(record: Record) -> set[str]:
    """Every identifier, call number and folder name in it, under whatever heading."""
    numbers = (f.value for f in record.fields if _NAMING.search(f.name) and "related" not in f.name)
    return identifier_keys(record) | name_keys(numbers)


def title_keys(record: Record) -> set[str]:
    return name_keys(field.value for field in record.fields if _TITLING.fullmatch(field.name))


def book_keys(book: Book) -> set[str]:
    numbers = book.record.all(*IDENTIFIERS, "bookID", "callNumber", "censusNumber", "recordID")
    return name_keys([book.id, *(field.value for field in numbers)])


def is_rounded(key: str) -> bool:
    return _ROUNDED.fullmatch(key) is not None
