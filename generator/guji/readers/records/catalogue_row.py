"""A spreadsheet's row under a library's own headings, as a record."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from guji.model.elements import ELEMENTS
from guji.model.record import Field, Record
from guji.readers.records import statements
from guji.readers.records.headings import DROPPED, PERIOD, ROLE, SUBCLASS, Headings

_DATES = ("issued", "date", "printed")
_BETWEEN_TITLES = "@@@"  # in records of the National Library of China
_UNKNOWN = ("不詳", "不详", "未知", "-", "?")


def with_library_headings(record: Record, headings: Headings) -> Record:
    """The record with the fields that no standard names read as a library means them."""
    fields = [replace(field, name=_element(field, headings)) for field in record.fields]
    period, role = (Record(tuple(fields)).first(name) for name in (PERIOD, ROLE))
    subclasses = [field.value for field in fields if field.name == SUBCLASS]
    has_date = any(field.name in _DATES for field in fields)
    has_people = any(field.name == "creator" for field in fields)
    read: list[Field] = []
    for field in fields:
        if field.name in ("creator", "contributor"):
            read += _people(field, period, role)
        elif field.name == "title":
            first, *others = field.value.split(_BETWEEN_TITLES)
            read.append(replace(field, value=first))
            read += (replace(field, name="otherTitle", value=other) for other in others)
        elif field.name in _DATES:
            read.append(_date(field))
        elif field.name == "edition":
            read += _edition(field, has_date=has_date)
        elif field.name == "FDC":
            for own in re.split("[;；]", " ".join([field.value, *subclasses])):
                read.append(replace(field, value=" ".join(own.split())))
        elif field.name == PERIOD and not has_people:
            read.append(replace(field, name="temporal"))
        elif field.name not in (DROPPED, PERIOD, ROLE, SUBCLASS):
            read.append(field)
    return Record(tuple(field for field in read if field.value or field.qualifiers))


def _element(field: Field, headings: Headings) -> str:
    element = None if field.name in ELEMENTS else headings.element(field.name)
    return field.name if element is None else element


def _people(field: Field, period: str, role: str) -> Iterator[Field]:
    """`period` and `role` are from columns of their own."""
    has_roles = not role and "role" not in field.qualifiers
    people = statements.read_people(field.value, has_roles=has_roles)
    for person in people:
        own = {"period": person.period or period, "role": person.role or role}
        qualifiers = {name: value for name, value in own.items() if value} | field.qualifiers
        yield replace(field, value=person.name, qualifiers=qualifiers)
    if statements.says_more_than_names(field.value) or not people:
        yield replace(field, name="creatorDescription", qualifiers={})


def _date(field: Field) -> Field:
    if field.value in _UNKNOWN:
        return replace(field, value="")
    if not statements.is_only_a_date(field.value):
        return field
    return replace(field, value="", qualifiers=statements.read_date(field.value))


def _edition(field: Field, *, has_date: bool) -> Iterator[Field]:
    """A whole statement gives the type, for the catalogue, and may give the date."""
    kind, date = statements.edition_type(field.value), statements.date_of_edition(field.value)
    if not kind or not date:
        yield field
        return
    yield replace(field, value=kind)
    yield replace(field, name="editionDescription")
    if not has_date:
        yield replace(field, name="issued", value="", qualifiers=date)
