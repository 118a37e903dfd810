"""Which book a record describes. A rights statement reaches every book that it may be about."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePath

from msgspec.structs import replace

from guji.digests import digest
from guji.model.addresses import safe_name
from guji.model.book import Book
from guji.model.findings import Finding
from guji.model.record import Field, Record
from guji.model.source import SourceFile
from guji.readers.reader import Home
from guji.readers.records.doubts import Doubts
from guji.readers.records.files import RecordFile, read_record_file, record_files
from guji.readers.records.names import (
    IDENTIFIERS,
    book_keys,
    identifier_keys,
    is_rounded,
    name_key,
    name_keys,
    number_keys,
    title_keys,
)
from guji.readers.records.parsing import SourceRecord, missing_elements
from guji.readers.workbook import matching_ids
from guji.rules import reading as rules


class Records:
    """Every record in the sources. All are read first, since one may name a book anywhere."""

    def __init__(self, loose: list[SourceFile], homes: list[Home]) -> None:
        self.findings: dict[str, list[Finding]] = defaultdict(list)  # by home; "" for loose files
        self._records: list[SourceRecord] = []
        self._used: set[int] = set()
        self._by_key: dict[str, list[int]] = defaultdict(list)
        self._rights: dict[str, list[Field]] = defaultdict(list)  # by the key of a name
        self._rounded: set[str] = set()
        self._doubts = Doubts(homes)
        for file in map(read_record_file, loose):
            self._add_loose(file)
        own_xmls = {home.own_xml.path for home in homes if home.own_xml}
        for home in homes:
            for book, record in home.records:
                self._add_rights(record, {name_key(book)})
            for file in record_files(home, own_xmls):
                self._add_inside(file, home)

    def __len__(self) -> int:
        return len(self._records)

    def _add_loose(self, file: RecordFile) -> None:
        self.findings[""] += file.findings
        self._doubts.add_loose(file)
        for source in file.records:
            self._add(source, identifier_keys(source.record))
            if len(file.records) == 1:
                self._add_rights(source.record, name_keys([PurePath(file.path).stem]))

    def _add_inside(self, file: RecordFile, home: Home) -> None:
        self.findings[home.path] += _reported(file, home)
        self._doubts.add_inside(file, home)
        own_keys, main_key = name_keys(home.ids), name_key(home.ids[0])
        names_own_book = any(number_keys(source.record) & own_keys for source in file.records)
        for source in file.records:
            # A file with one record describes the package it lies in, whatever its identifier.
            is_alone = len(file.records) == 1 and not identifier_keys(source.record) & own_keys
            self._add(source, {main_key} if is_alone else identifier_keys(source.record))
            if not names_own_book or not number_keys(source.record):
                self._add_rights(source.record, {main_key})

    def _add(self, source: SourceRecord, keys: set[str]) -> None:
        """`keys` name the books that it describes in full."""
        record = source.record
        self._add_rights(record, number_keys(record) or title_keys(record))
        if source.standard:
            for key in keys:
                self._by_key[key].append(len(self._records))
            self._records.append(source)

    def _add_rights(self, record: Record, keys: set[str]) -> None:
        if statements := record.rights:
            self._rounded.update(filter(is_rounded, keys))
            for key in keys:
                self._rights[key] += statements

    def describe(self, book: Book, findings: list[Finding]) -> Book:
        """The book with what the records say of it."""
        for number in self._by_key.get(name_key(book.id), ()):
            self._used.add(number)
            findings += missing_elements(self._records[number], book.id)
            book = _with_fields(book, self._records[number].record.fields)
        return self._with_rights(book)

    def _with_rights(self, book: Book) -> Book:
        keys = book_keys(book) | title_keys(book.record)
        keys |= {key for key in self._rounded if matching_ids(key, [book.id])}
        for key in sorted(keys):
            book = _with_fields(book, self._rights.get(key, ()))
        return replace(book, record_in_doubt=True) if self._doubts.cover(book, keys) else book

    def remaining(self, findings: list[Finding]) -> Iterator[Book]:
        """A book without leaves for each record that described no other."""
        for number, source in enumerate(self._records):
            if number not in self._used:
                book = Book(_own_id(source.record), source.record, source=source.path)
                findings += missing_elements(source, book.id)
                yield self._with_rights(book)


def _reported(file: RecordFile, home: Home) -> list[Finding]:
    """Without the faults of XML that the home's own reader reports, or finds no fault with."""
    is_record = any(source.standard for source in file.records)
    if not home.has_other_xml or is_record or file.is_in_doubt:
        return file.findings
    return [f for f in file.findings if f.rule not in (rules.XML_UNKNOWN, rules.XML_BROKEN)]


def _with_fields(book: Book, fields: Iterable[Field]) -> Book:
    said = {(field.name, field.value) for field in book.record.fields} | {("identifier", book.id)}
    added = [field for field in fields if (field.name, field.value) not in said]
    return replace(book, record=Record((*book.record.fields, *added))) if added else book


def _own_id(record: Record) -> str:
    facts = "".join(record.first(name) for name in ("title", "creator", "edition", "issued"))
    return safe_name(record.first(*IDENTIFIERS[:3]) or f"record-{digest(facts.encode())}")
