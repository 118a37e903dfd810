"""A record as the rows of a catalogue card."""

from msgspec import Struct

from guji.model.elements import ELEMENTS
from guji.model.record import Field, Record, display_value
from guji.model.settings import Settings
from guji.pages.strings import LANGUAGES, interface_strings

_ORDER = {name: place for place, name in enumerate(ELEMENTS)}


class Row(Struct):
    label: str
    values: list[str]
    starts_group: bool = False


def record_sections(settings: Settings, record: Record) -> list[tuple[str, list[Row]]]:
    """Headed sections in catalogue order. The fields of a group stay together."""
    column = 1 + LANGUAGES.index(settings.language)
    sections: dict[str, list[Field]] = {element.section: [] for element in ELEMENTS.values()}
    unknown: list[Field] = []
    for field in record.fields:
        if display_value(field):
            element = ELEMENTS.get(field.name)
            (sections[element.section] if element else unknown).append(field)
    headed = [(ELEMENTS[name][column], _arranged(fields)) for name, fields in sections.items()]
    headed.append((interface_strings(settings)("record_other"), unknown))
    return [(heading, _rows(fields, column)) for heading, fields in headed if fields]


def _arranged(fields: list[Field]) -> list[Field]:
    """In element order. Groups stand together, in the order of their numbers."""
    groups_start = min((_ORDER[field.name] for field in fields if field.group), default=0)

    def place(field: Field) -> tuple[int, int, int]:
        own = _ORDER[field.name]
        return (groups_start if field.group else own, field.group, own)

    return sorted(fields, key=place)


def _rows(fields: list[Field], column: int) -> list[Row]:
    rows: list[Row] = []
    before = None
    for field in fields:
        if before and (before.name, before.group) == (field.name, field.group):
            rows[-1].values.append(display_value(field))
        else:
            label = ELEMENTS[field.name][column] if field.name in ELEMENTS else field.name
            starts_group = bool(before and before.group and before.group != field.group)
            rows.append(Row(label, [display_value(field)], starts_group))
        before = field
    return rows
