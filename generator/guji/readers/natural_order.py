"""Ordering names as people do."""

import re

_FORMS = "零〇 一壹 二貳贰 三叁叄 四肆 五伍 六陸陆 七柒 八捌 九玖"
_DIGITS = {form: value for value, forms in enumerate(_FORMS.split()) for form in forms}
_UNITS = {"十": 10, "拾": 10, "百": 100, "千": 1000}
_SPELLINGS = str.maketrans(
    {"廿": "二十", "卄": "二十", "卅": "三十", "卌": "四十", "冊": "册", "巻": "卷"}
)
# Characters that number the volumes of a set.
SERIES = (
    "上中下",
    "甲乙丙丁戊己庚辛壬癸",
    "元亨利貞",
    "元亨利贞",
    "春夏秋冬",
    "天地人",
    "乾坤",
    "前後",
    "前后",
)
_PLACES = {character: at for series in SERIES for at, character in enumerate(series, 1)}
_PLACES |= {"首": -1, "末": 10**18}
_TEXT = 10**19  # any other character comes after every number

NUMERAL = f"[{''.join(_DIGITS)}{''.join(_UNITS)}廿卄卅卌]+"
_PART = re.compile(rf"\d{{1,18}}|{NUMERAL}|.")


def natural_key(name: str) -> list[tuple[int, str]]:
    """Orders 2 before 10, 第二册 before 第十册, and 卷上 before 卷中 and 卷下."""
    numbered = ((_number(part), part) for part in _PART.findall(name.translate(_SPELLINGS)))
    return [(_TEXT, part) if number is None else (number, "") for number, part in numbered]


def _number(part: str) -> int | None:
    if part.isdecimal():
        return int(part)
    if part[0] not in _DIGITS and part[0] not in _UNITS:
        return _PLACES.get(part)
    return numeral_value(part)


def numeral_value(numeral: str) -> int:
    """The value of text that matches NUMERAL."""
    total = digits = 0
    for character in numeral.translate(_SPELLINGS):
        if character in _UNITS:
            total, digits = total + (digits or 1) * _UNITS[character], 0
        else:
            digits = digits * 10 + _DIGITS[character]
    return total + digits
