"""Finding rights statements under whatever heading or tag a library gave them."""

import re
from functools import lru_cache

from msgspec.structs import replace

from guji.model.record import Field, Record

_RIGHTS = re.compile(
    r"[权權]限|(?:版|著作)[权權](?![页頁])|[权權]利|授[权權]|密[级級]"
    r"|(?:使用|利用|[访訪][问問]|[阅閱閲][览覽]|[开開]放|公[开開])(?:限制|[范範][围圍]|[状狀][态態]|[条條]件)"
    r"|access(?!ion|or|ed)|rights|copyright|restriction",
    re.IGNORECASE,
)
# Under such a heading, the answer alone does not say what it answers.
_QUESTION = re.compile(r"是否[可允许許对對外以]*(?:公[开開]|[开開]放|[发發][布佈]|上[网網])")
_YES = ("是", "y", "yes", "true", "1", "可", "√", "✓")
_NO = ("否", "n", "no", "false", "0", "不", "×")


@lru_cache(maxsize=1024)
def is_rights_heading(heading: str) -> bool:
    plain = "".join(heading.split())
    return bool(_RIGHTS.search(plain) or _QUESTION.search(plain))


def with_rights_named(record: Record) -> Record:
    """The record with each such field, or attribute of a field, as a `rights` field."""
    fields = []
    for field in record.fields:
        if field.name != "digitalResourceRights" and is_rights_heading(field.name):
            fields.append(replace(field, name="rights", value=_statement(field.name, field.value)))
            continue
        fields.append(field)
        for name, value in field.qualifiers.items():
            if is_rights_heading(name):
                statement = _statement(name, value)
                fields.append(Field("rights", statement, line=field.line))
    return Record(tuple(fields))


def _statement(heading: str, value: str) -> str:
    if _QUESTION.search(heading) and value.lower() in _YES + _NO:
        return "公开" if value.lower() in _YES else "不公开"
    return value
