"""A record against table 5 and appendix A. (Appendix C's schemas reject their own examples.)"""

import re
from collections.abc import Iterator

from guji.checks.outcome import Fault
from guji.messages import Phrase, phrase
from guji.model.book import Book
from guji.model.classes import classify
from guji.model.elements import ELEMENTS
from guji.model.findings import Finding
from guji.model.record import Field, Record, display_value
from guji.model.reigns import reign_years
from guji.rules import delivery as rules
from guji.variants.table import fold, simplified_only

_REQUIRED = (
    "bookID",
    "title",
    "edition",
    "binding",
    "quantity",
    "collectionUnit",
    "language",
    "type",
)
_UNREPEATABLE = """
    bookID directoryNumber provinceNumber censusNumber rareNumber recordID edition printer
    placeOfPrinting printingMethod printed quantity editionDescription inventoryShortageVolume
    seriesDescription boundDescription culturalRelicsLevel damageLevel collectionUnit series
    seriesLink
"""
_SIZE = (r"\d+\.\d ?× ?\d+\.\d ?cm", "25.3×17.4cm")
_FORMS = {
    "directoryNumber": (r"\d{5}", "00199"),
    "censusNumber": (r"\d{6}-\d{4}-\d{7}", "110000-0101-0008981"),
    "quantity": (r"\d+ ?[^\d\s].*", "10册（2函）"),
    "dimension": _SIZE,
    "frameSize": _SIZE,
    "title": (r"(?s)(?!.*(\d ?卷|:)).*", "楊氏易傳：二十卷"),
}
_TERMS = {
    "edition": (
        "稿本 寫本 抄本 繪本 刻本 鈐印本 活字印本 石印本 鉛印本 影印本 磁版印本 銅版印本 拓本 其他"
    ),
    "binding": "梵夾裝 卷軸裝 經折裝 蝴蝶裝 包背裝 綫裝 線裝 毛裝 金鑲玉",
    "type": "甲骨 簡帛 敦煌遺書 漢文古籍 古地圖 碑帖拓本 少數民族文字古籍 其他文字古籍",
}
_PERIODS = """
    周 春秋 戰國 秦 漢 西漢 東漢 三國魏 三國蜀 三國吳 晉 西晉 東晉 南朝宋 南朝齊 南朝梁 南朝陳
    北魏 北齊 北周 隋 唐 五代 後蜀 宋 遼 西夏 金 蒙古 元 明 清 民國 日本 朝鮮
"""
# The element that must stand in the same group.
_COMPANIONS = {
    "series": "seriesLink",
    "seriesLink": "series",
    "sub-series": "sub-seriesLink",
    "sub-seriesLink": "sub-series",
    "boundWith": "boundWithLink",
    "boundWithLink": "boundWith",
    "publisher": "issued",
    "placeOfPublication": "issued",
    "publishingMethod": "issued",
    "printer": "printed",
    "placeOfPrinting": "printed",
    "printingMethod": "printed",
}
_PEOPLE = ("creator", "contributor", "inscriptionWriter")
_DATES = ("issued", "printed", "date")
_PERSON_QUALIFIERS = {"period": phrase("check.period"), "role": phrase("check.role")}
_DATE_QUALIFIERS = {"reign": phrase("check.reign"), "gregorian": phrase("check.gregorian")}
_QUOTED_LENGTH = 30


def element_label(name: str) -> Phrase:
    """An element's tag in English, and its label in Chinese."""
    label = ELEMENTS[name].hans if name in ELEMENTS else name
    return phrase("check.element", tag=name, label=label)


def check_record(book: Book) -> Iterator[Finding]:
    record = Record(tuple(field for field in book.record.fields if not field.standard))
    first_line = record.fields[0].line if record.fields else 0
    for name in _REQUIRED:
        if not record.first(name):
            detail = phrase("check.element_missing", element=element_label(name))
            yield rules.REQUIRED.at(book.source, detail, line=first_line)
    for name in _UNREPEATABLE.split():
        for field in record.all(name)[1:]:
            detail = phrase("check.element_repeated", element=element_label(name))
            yield rules.REPEATED.at(book.source, detail, line=field.line)
    for field in record.fields:
        faults = (*_value_faults(field), *_group_faults(field, record), *_script_faults(field))
        for rule, fault in faults:
            detail = phrase(
                "check.field",
                element=element_label(field.name),
                value=display_value(field)[:_QUOTED_LENGTH],
                fault=fault,
            )
            yield rule.at(book.source, detail, line=field.line)


def _script_faults(field: Field) -> Iterator[Fault]:
    traditional = simplified_only()
    if found := dict.fromkeys(each for each in display_value(field) if each in traditional):
        listed = "、".join(f"{each}（{traditional[each]}）" for each in found)
        yield rules.SIMPLIFIED, phrase("check.has_simplified", characters=listed)


def _value_faults(field: Field) -> Iterator[Fault]:
    name, value = field.name, field.value
    if name not in ELEMENTS:
        yield rules.UNKNOWN, phrase("check.is_extension")
    if name in _FORMS:
        form, example = _FORMS[name]
        if not re.fullmatch(form, value):
            yield rules.VALUE, phrase("check.is_not_like", example=example)
    main_term = re.split("[-（(]", value)[0]
    if name in _TERMS and fold(main_term) not in fold(_TERMS[name]).split():
        yield rules.VOCABULARY, phrase("check.is_none_of", terms=_TERMS[name])
    period = field.qualifiers.get("period")
    if period and fold(period) not in fold(_PERIODS).split():
        yield rules.VOCABULARY, phrase("check.period_unlisted", period=period)
    if name == "FDC" and not (found := classify(value)).exact:
        yield rules.CLASS, phrase("check.class_unlisted", nearest="　".join(found.path) or "?")
    if gregorian := field.qualifiers.get("gregorian"):
        given = re.fullmatch(r"([0-9]{1,4})(?: ?- ?([0-9]{1,4}))?", gregorian)
        spans = reign_years(field.qualifiers.get("reign", ""))
        if not given:
            yield rules.VALUE, phrase("check.year_malformed")
        elif spans and not any(first <= int(given[1]) <= last for first, last in spans):
            years = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in spans)
            yield rules.YEAR, phrase("check.reign_year_is", years=years)


def _group_faults(field: Field, record: Record) -> Iterator[Fault]:
    lacking: list[Phrase] = []
    if field.name in (*_PEOPLE, *_DATES):
        qualifiers = _PERSON_QUALIFIERS if field.name in _PEOPLE else _DATE_QUALIFIERS
        lacking = [label for key, label in qualifiers.items() if key not in field.qualifiers]
    elif companion := _COMPANIONS.get(field.name):
        groups = {other.group for other in record.all(companion)}
        if field.group not in groups:
            lacking = [element_label(companion)]
    for label in lacking:
        yield rules.GROUP, phrase("check.comes_without", element=label)
