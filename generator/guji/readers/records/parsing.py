"""CY/T and relic records from XML and spreadsheets, through the tables."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Literal, NamedTuple

from lxml import etree

from guji.messages import phrase
from guji.model.findings import Finding
from guji.model.record import Field, Record
from guji.model.source import SourceFile
from guji.readers.records.rights import is_rights_heading, with_rights_named
from guji.readers.records.tables import CYT, CYT_ALIASES, RELIC, RELIC_ALIASES, Term
from guji.readers.workbook import Sheet, heading_key, read_sheets
from guji.readers.xml import Element, clean, local_name, own_text, read_xml
from guji.rules import reading as rules

Standard = Literal["cyt", "relic"]
TERMS: dict[Standard, list[Term]] = {"cyt": CYT, "relic": RELIC}
_ALIASES: dict[Standard, dict[str, str]] = {"cyt": CYT_ALIASES, "relic": RELIC_ALIASES}
# In these, ； parts values; in prose it is punctuation.
_LISTS = {
    "creator",
    "@role",
    "subject",
    "materials",
    "techniques",
    "otherTitle",
    "language",
    "identifier",
    "otherLocalNumber",
}
_HANDBOOK_WORKBOOK = re.compile("外字|文[献獻]整理|[总總][体體][说說]明")
_SUM = re.compile(r"[合总總共小]\s*[计計][:：]?|total:?", re.IGNORECASE)
_HEADER_ROWS = 20


class _Value(NamedTuple):
    heading: str  # or tag
    text: str
    line: int


class SourceRecord(NamedTuple):
    """A record with the place where it was read."""

    record: Record
    standard: Standard | None  # None when it is in no standard, and counts only for its rights
    path: str
    line: int
    is_whole_file: bool = False  # its title stands directly in the root, so no other follows it


@cache
def _lookup(standard: Standard) -> dict[str, Term]:
    by_tag = {term.tag: term for term in TERMS[standard]}
    names = by_tag | {term.label: term for term in by_tag.values() if term.label}
    names |= {alias: by_tag[tag] for alias, tag in _ALIASES[standard].items()}
    return {heading_key(name): term for name, term in names.items()}


def _element(heading: str, standard: Standard) -> str:
    """The element that a heading or tag stands for. An unknown one keeps its own name."""
    term = _lookup(standard).get(heading_key(heading))
    return term.element if term else heading


def _record(values: Iterable[_Value], standard: Standard, source: str) -> Record:
    fields: list[Field] = []
    people: list[Field] = []  # those that a qualifier may still belong to
    for heading, text, line in values:
        element = _element(heading, standard)
        if element == "relatedWorkLocation" and re.match(r"\w+://", text):
            element = "relatedWorkLink"  # the standard gives both one name
        is_list = standard == "relic" and element in _LISTS
        parts = [part.strip() for part in re.split("[；;]", text)] if is_list else [text]
        if element.startswith("@"):
            if not people:
                people = [Field("creator", "", {}, line=line, standard=standard, source=source)]
                fields += people
            _qualify(people, element[1:], parts)
            continue
        made = [
            Field(element, part, {}, line=line, standard=standard, source=source) for part in parts
        ]
        if element in ("creator", "contributor"):
            continues_list = standard == "relic" and people and not people[-1].qualifiers
            people = people + made if continues_list else made
        fields += made
    return with_rights_named(Record(tuple(f for f in fields if f.value or f.qualifiers)))


def _qualify(people: list[Field], qualifier: str, values: list[str]) -> None:
    """One value is for all who lack one. Several pair by order, and the last takes the rest."""
    waiting = [person for person in people if qualifier not in person.qualifiers] or people[-1:]
    for at, person in enumerate(waiting):
        if len(values) == 1:
            own = values
        else:
            own = values[at:] if person is waiting[-1] else values[at : at + 1]
        if value := "；".join(filter(None, [person.qualifiers.get(qualifier, ""), *own])):
            person.qualifiers[qualifier] = value


def _xml_values(parent: Element) -> Iterator[_Value]:
    for name, value in parent.items():
        if is_rights_heading(local_name(name)):
            yield _Value(local_name(name), clean(value), parent.sourceline or 0)
    for element in parent.iterdescendants(etree.Element):
        name, line = local_name(element.tag), element.sourceline or 0
        is_in_rights = any(is_rights_heading(local_name(e.tag)) for e in element.iterancestors())
        yield _Value("rights" if is_in_rights else name, own_text(element), line)
        yield from (_Value(local_name(key), clean(value), line) for key, value in element.items())


def read_xml_records(file: SourceFile, findings: list[Finding]) -> list[SourceRecord]:
    root = read_xml(file, findings).root
    elements = list(root.iterdescendants(etree.Element))
    keys = {heading_key(local_name(element.tag)) for element in elements}
    known = {standard: len(keys & _lookup(standard).keys()) for standard in TERMS}
    standard: Standard = "cyt" if known["cyt"] > known["relic"] else "relic"
    if known["cyt"] == known["relic"] and "metadata" in local_name(root.tag).lower():
        standard = "cyt"
    titles = [e for e in elements if _element(local_name(e.tag), standard) == "title"]
    is_standard = known[standard] >= (2 if titles else 4) or local_name(root.tag) == "Metadata"
    if not is_standard:
        findings.append(rules.XML_UNKNOWN.at(file.path, phrase("input.not_a_record")))
    records = []
    holders = _holders(root, titles)
    for holder in holders:
        values = list(_xml_values(holder))
        if holder is not root:
            values += _rights_above(holder, holders)
        record = _record(values, standard, file.name)
        if is_standard or record.rights:
            source = SourceRecord(
                record=record,
                standard=standard if is_standard else None,
                path=file.path,
                line=holder.sourceline or 0,
                is_whole_file=any(title.getparent() is root for title in titles),
            )
            records.append(source)
    return records


def _holders(root: Element, titles: list[Element]) -> list[Element]:
    """The element of each record: the parents of the titles, or the root if there is only one."""
    parents = dict.fromkeys(parent for title in titles if (parent := title.getparent()) is not None)
    return list(parents) if len(parents) > 1 else [root]


def _rights_above(holder: Element, holders: list[Element]) -> Iterator[_Value]:
    """Statements that stand outside a record, in an element that encloses it."""
    for ancestor in holder.iterancestors():
        for child in ancestor.iterchildren(etree.Element):
            if is_rights_heading(local_name(child.tag)) and child not in holders:
                text = clean("".join(map(str, child.itertext())))
                yield _Value(local_name(child.tag), text, child.sourceline or 0)


def is_handbook_workbook(file: SourceFile) -> bool:
    """One of a delivery's three workbooks, which are no records."""
    return file.suffix != ".xml" and _HANDBOOK_WORKBOOK.search(file.name) is not None


def read_sheet_records(file: SourceFile, findings: list[Finding]) -> list[SourceRecord]:
    """A record for each row under the relic standard's headings, or under one for rights."""
    records = []
    for sheet in read_sheets(file, findings):
        start = None if is_handbook_workbook(file) else _relic_header(sheet)
        standard: Standard | None = "relic"
        if start is None:
            start, standard = _rights_header(sheet), None
        if start is None:
            continue
        for line, values in _rows(sheet, start):
            record = _record(values, "relic", file.name)
            if standard or record.rights:
                records.append(SourceRecord(record, standard, file.path, line))
    return records


def _relic_header(sheet: Sheet) -> int | None:
    for start, row in enumerate(sheet[:_HEADER_ROWS]):
        terms = (_lookup("relic").get(heading_key(cell)) for cell in row)
        elements = {term.element for term in terms if term}
        if "title" in elements and len(elements) > 1:
            return start
    return None


def _rights_header(sheet: Sheet) -> int | None:
    """The fullest row with a heading for rights. A title above it may hold such a word too."""
    rows = [at for at, row in enumerate(sheet[:_HEADER_ROWS]) if any(map(is_rights_heading, row))]
    return max(rows, key=lambda at: sum(map(bool, sheet[at])), default=None)


def _rows(sheet: Sheet, start: int) -> Iterator[tuple[int, list[_Value]]]:
    header = sheet[start]
    for line, row in enumerate(sheet[start + 1 :], start + 2):
        first_cell = next(filter(None, row), "")
        if first_cell and row != header and not _SUM.fullmatch(first_cell):
            headings = [*header, *[""] * len(row)]
            named = ((headings[at] or f"column {at + 1}", cell) for at, cell in enumerate(row))
            yield line, [_Value(heading, cell, line) for heading, cell in named]


def missing_elements(source: SourceRecord, book: str) -> Iterator[Finding]:
    names = {field.name for field in source.record.fields if field.value}
    if "generalRegistrationNumber" in names:
        names.add("identifier")  # a qualifier stands for its element
    for term in TERMS[source.standard] if source.standard else ():
        if term.required and term.element not in names:
            detail = phrase("input.record_lacks", tag=term.tag, label=term.label or term.tag)
            yield rules.RECORD_INCOMPLETE.at(source.path, detail, line=source.line, book=book)
