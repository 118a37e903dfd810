"""CY/T and relic records from XML and spreadsheets, through the tables."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Literal, NamedTuple

from lxml import etree

from guji.model.findings import Finding
from guji.model.record import Field, Record
from guji.model.source import SourceFile
from guji.readers.records.tables import CYT, CYT_ALIASES, RELIC, RELIC_ALIASES, Term
from guji.readers.workbook import heading_key, read_sheets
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
_Value = tuple[str, str, int]  # tag or heading, text, line


class Found(NamedTuple):
    record: Record
    standard: Standard
    path: str
    line: int


@cache
def _lookup(standard: Standard) -> dict[str, Term]:
    by_tag = {term.tag: term for term in TERMS[standard]}
    names = by_tag | {term.label: term for term in by_tag.values() if term.label}
    names |= {alias: by_tag[tag] for alias, tag in _ALIASES[standard].items()}
    return {heading_key(name): term for name, term in names.items()}


def _record(values: Iterable[_Value], standard: Standard) -> Record:
    fields: list[Field] = []
    people: list[Field] = []  # those that a qualifier may still belong to
    for name, text, line in values:
        term = _lookup(standard).get(heading_key(name))
        element = term.element if term else name
        if element == "relatedWorkLocation" and re.match(r"\w+://", text):
            element = "relatedWorkLink"  # the standard gives both one name
        parts = re.split("[；;]", text) if standard == "relic" and element in _LISTS else [text]
        parts = [part.strip() for part in parts]
        if element.startswith("@"):
            people = people or [Field("creator", "", {}, line=line, standard=standard)]
            fields += [person for person in people if not any(person is field for field in fields)]
            waiting = [
                person for person in people if element[1:] not in person.qualifiers
            ] or people[-1:]
            for at, person in enumerate(waiting):
                own = parts[at:] if at == len(waiting) - 1 else parts[at : at + 1]
                given = [
                    person.qualifiers.get(element[1:], ""),
                    *(parts if len(parts) == 1 else own),
                ]
                if value := "；".join(filter(None, given)):
                    person.qualifiers[element[1:]] = value
            continue
        made = [Field(element, part, {}, line=line, standard=standard) for part in parts]
        if element in ("creator", "contributor"):
            is_run = standard == "relic" and people and not people[-1].qualifiers
            people = people + made if is_run else made
        fields += made
    return Record(tuple(field for field in fields if field.value or field.qualifiers))


def _xml_values(parent: Element) -> Iterator[_Value]:
    for element in parent.iterdescendants(etree.Element):
        name, line = local_name(element.tag), element.sourceline or 0
        yield name, own_text(element), line
        yield from ((local_name(key), clean(value), line) for key, value in element.items())


def read_xml_records(file: SourceFile, findings: list[Finding]) -> list[Found]:
    root = read_xml(file, findings).root
    keys = {heading_key(local_name(element.tag)) for element in root.iterdescendants(etree.Element)}
    known = {standard: len(keys & _lookup(standard).keys()) for standard in TERMS}
    is_cyt = known["cyt"] > known["relic"] or (
        known["cyt"] == known["relic"] and "metadata" in local_name(root.tag).lower()
    )
    standard: Standard = "cyt" if is_cyt else "relic"
    titles = [
        element
        for element in root.iterdescendants(etree.Element)
        if (term := _lookup(standard).get(heading_key(local_name(element.tag))))
        and term.element == "title"
    ]
    if known[standard] < (2 if titles else 4) and local_name(root.tag) != "Metadata":
        en, zh = "is not a record that guji reads; left out", "不是可识别的著录数据，未采用"
        findings.append(rules.XML_UNKNOWN.at(file.path, en, zh))
        return []
    holders = list(
        dict.fromkeys(parent for title in titles if (parent := title.getparent()) is not None)
    )
    return [
        Found(_record(_xml_values(holder), standard), standard, file.path, holder.sourceline or 0)
        for holder in (holders if len(holders) > 1 else [root])
    ]


def read_sheet_records(file: SourceFile, findings: list[Finding]) -> list[Found]:
    """A record for each row. A workbook without the relic standard's headings has none."""
    found = []
    for sheet in () if _HANDBOOK_WORKBOOK.search(file.name) else read_sheets(file, findings):
        for start, header in enumerate(sheet[:_HEADER_ROWS]):
            terms = [_lookup("relic").get(heading_key(cell)) for cell in header]
            elements = {term.element for term in terms if term}
            if "title" in elements and len(elements) > 1:
                for line, row in enumerate(sheet[start + 1 :], start + 2):
                    names = [*header, *[""] * len(row)]
                    values = [
                        (names[at] or f"column {at + 1}", cell, line) for at, cell in enumerate(row)
                    ]
                    if any(row) and row != header and not _SUM.fullmatch(next(filter(None, row))):
                        found.append(Found(_record(values, "relic"), "relic", file.path, line))
                break
    return found


def missing_elements(found: Found, book: str) -> Iterator[Finding]:
    names = {field.name for field in found.record.fields if field.value}
    if "generalRegistrationNumber" in names:
        names.add("identifier")  # a qualifier stands for its element
    for term in TERMS[found.standard]:
        if term.required and term.element not in names:
            en, zh = f"the record has no {term.tag}", f"缺少必备元素 {term.label or term.tag}"
            yield rules.RECORD_INCOMPLETE.at(found.path, en, zh, line=found.line, book=book)
