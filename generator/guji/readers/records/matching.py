"""Which book a CY/T or relic record describes."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from guji.digests import digest
from guji.model.addresses import safe_name
from guji.model.book import Book
from guji.model.findings import BadFile, Finding
from guji.model.record import Record
from guji.model.source import SourceFile
from guji.readers.delivery import Delivery
from guji.readers.folders import DiskFolder
from guji.readers.records.parsing import (
    Found,
    missing_elements,
    read_sheet_records,
    read_xml_records,
)
from guji.readers.workbook import SUFFIXES
from guji.rules import reading as rules

_IDENTIFIERS = (
    "identifier",
    "generalRegistrationNumber",
    "otherLocalNumber",
    "digitalResourceIdentificationNumber",
)


def _read(files: Iterable[SourceFile], findings: list[Finding]) -> list[Found]:
    found = []
    for file in files:
        try:
            found += (read_xml_records if file.suffix == ".xml" else read_sheet_records)(
                file, findings
            )
        except BadFile as error:
            findings.append(error.finding)
    return found


def _keys(found: Found) -> set[str]:
    """Without leading zeros, which Excel drops."""
    return {field.value.lstrip("0") for field in found.record.all(*_IDENTIFIERS)}


def _with_record(book: Book, found: Found, findings: list[Finding]) -> Book:
    findings += missing_elements(found, book.id)
    said = {(field.name, field.value) for field in book.record.fields} | {("identifier", book.id)}
    added = [field for field in found.record.fields if (field.name, field.value) not in said]
    return replace(book, record=Record((*book.record.fields, *added)))


class Records:
    """Those that lie outside any package, until a book claims them."""

    def __init__(self, files: list[SourceFile], findings: list[Finding]) -> None:
        self._findings = findings
        self._waiting: dict[int, Found] = {}
        self._by_key: dict[str, list[int]] = defaultdict(list)
        self._count = 0
        self._add(_read(files, findings))

    def _add(self, records: list[Found]) -> None:
        for found in records:
            self._count += 1
            self._waiting[self._count] = found
            for key in _keys(found):
                self._by_key[key].append(self._count)

    def __len__(self) -> int:
        return len(self._waiting)

    def _describe(
        self, books: list[Book], files: list[SourceFile], findings: list[Finding]
    ) -> list[Book]:
        inside = _read(files, findings)
        keys = {book.id.lstrip("0") for book in books}
        # A file with one record describes the package it lies in, whatever its identifier.
        alone = [
            f for f in inside if not _keys(f) & keys and sum(o.path == f.path for o in inside) == 1
        ]
        self._add([found for found in inside if found not in alone])
        described = []
        for book in books:
            numbers = self._by_key.get(book.id.lstrip("0"), ())
            claimed = [self._waiting.pop(number) for number in numbers if number in self._waiting]
            for found in claimed + (alone if book is books[0] else []):
                book = _with_record(book, found, findings)
            described.append(book)
        return described

    def describe_delivery(self, delivery: Delivery) -> None:
        files = [*delivery.documents, *delivery.workbooks]
        delivery.books = books = self._describe(delivery.books, files, delivery.findings)
        if not delivery.package.xml and books and books[0].record.fields:
            books[0] = replace(books[0], damaged=False)
            # The handbook still requires its own XML, but the site lacks nothing.
            tolerated = replace(rules.XML_MISSING, in_build=None)
            delivery.findings = [
                replace(f, rule=tolerated) if f.rule == rules.XML_MISSING else f
                for f in delivery.findings
            ]

    def describe(self, book: Book) -> Book:
        """For a 版式 book, whose folder also holds a book XML that is no record."""
        files = (
            DiskFolder(book.source).as_package().listing().files
            if os.path.isdir(book.source)
            else []
        )
        own: list[Finding] = []
        (described,) = self._describe(
            [book], [f for f in files if f.suffix in (".xml", *SUFFIXES)], own
        )
        self._findings += (f for f in own if f.rule not in (rules.XML_UNKNOWN, rules.XML_BROKEN))
        # A record's title is better than a folder's name.
        fields = described.record.fields
        return (
            replace(described, record=Record(fields[1:]))
            if len(described.record.all("title")) > 1
            else described
        )

    def remaining(self) -> Iterator[Book]:
        for found in self._waiting.values():
            record = found.record
            facts = "".join(
                record.first(name) for name in ("title", "creator", "edition", "issued")
            )
            book = safe_name(record.first(*_IDENTIFIERS[:3]) or f"record-{digest(facts.encode())}")
            self._findings += missing_elements(found, book)
            yield Book(book, record, source=found.path)
