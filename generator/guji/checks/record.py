"""A record against table 5 and appendix A. The schemas of appendix C reject their own examples."""

import re
from collections.abc import Iterator

from guji.model.book import Book
from guji.model.classes import classify
from guji.model.elements import ELEMENTS
from guji.model.findings import Finding, Rule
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
_ONCE = (
    "bookID directoryNumber provinceNumber censusNumber rareNumber recordID edition printer placeOfPrinting "
    "printingMethod printed quantity editionDescription inventoryShortageVolume seriesDescription "
    "boundDescription culturalRelicsLevel damageLevel collectionUnit series seriesLink"
)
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
    "edition": "稿本 寫本 抄本 繪本 刻本 鈐印本 活字印本 石印本 鉛印本 影印本 磁版印本 銅版印本 拓本 其他",
    "binding": "梵夾裝 卷軸裝 經折裝 蝴蝶裝 包背裝 綫裝 線裝 毛裝 金鑲玉",
    "type": "甲骨 簡帛 敦煌遺書 漢文古籍 古地圖 碑帖拓本 少數民族文字古籍 其他文字古籍",
}
_PERIODS = (
    "周 春秋 戰國 秦 漢 西漢 東漢 三國魏 三國蜀 三國吳 晉 西晉 東晉 南朝宋 南朝齊 南朝梁 南朝陳 北魏 北齊 北周 "
    "隋 唐 五代 後蜀 宋 遼 西夏 金 蒙古 元 明 清 民國 日本 朝鮮"
)
_PAIRS = (
    ("series", "seriesLink"),
    ("sub-series", "sub-seriesLink"),
    ("boundWith", "boundWithLink"),
)
_NEEDS = {
    **{one: other for pair in _PAIRS for one, other in (pair, pair[::-1])},
    **dict.fromkeys(("publisher", "placeOfPublication", "publishingMethod"), "issued"),
    **dict.fromkeys(("printer", "placeOfPrinting", "printingMethod"), "printed"),
}
_Fault = tuple[Rule, str, str]


def _label(name: str) -> str:
    return ELEMENTS[name].hans if name in ELEMENTS else name


def check_record(book: Book) -> Iterator[Finding]:
    record = Record(tuple(field for field in book.record.fields if not field.standard))
    first = record.fields[0].line if record.fields else 0
    for name in _REQUIRED:
        if not record.first(name):
            yield rules.REQUIRED.at(
                book.source, f"the record has no {name}", f"缺少{_label(name)}", line=first
            )
    for name in _ONCE.split():
        for field in record.all(name)[1:]:
            yield rules.REPEATED.at(
                book.source, f"{name} is repeated", f"{_label(name)}重复", line=field.line
            )
    simplified = simplified_only()
    for field in record.fields:
        faults = [*_value_faults(field), *_group_faults(field, record)]
        if found := dict.fromkeys(c for c in display_value(field) if c in simplified):
            listed = "、".join(f"{c}（{simplified[c]}）" for c in found)
            faults.append((rules.SIMPLIFIED, f"has {listed}", f"含简体字 {listed}"))
        for rule, en, zh in faults:
            value = display_value(field)[:30]
            yield rule.at(
                book.source,
                f"{field.name} “{value}” {en}",
                f"{_label(field.name)}“{value}”{zh}",
                line=field.line,
            )


def _value_faults(field: Field) -> Iterator[_Fault]:
    name, value = field.name, field.value
    if name not in ELEMENTS:
        yield rules.UNKNOWN, "is an extension", "为扩展元素"
    if name in _FORMS and not re.fullmatch(_FORMS[name][0], value):
        yield rules.VALUE, f"is not like {_FORMS[name][1]}", f"格式应如 {_FORMS[name][1]}"
    if name in _TERMS and fold(re.split("[-（(]", value)[0]) not in fold(_TERMS[name]).split():
        yield rules.VOCABULARY, f"is none of {_TERMS[name]}", f"不属于：{_TERMS[name]}"
    if (period := field.qualifiers.get("period")) and fold(period) not in fold(_PERIODS).split():
        yield rules.VOCABULARY, f"has the unlisted period {period}", f"的朝代“{period}”不在词表中"
    if name == "FDC" and not (found := classify(value)).exact:
        nearest = "　".join(found.path) or "?"
        yield (
            rules.CLASS,
            f"is not in the table; nearest is {nearest}",
            f"不见于分类表，最接近的是“{nearest}”",
        )
    if gregorian := field.qualifiers.get("gregorian"):
        given = re.fullmatch(r"([0-9]{1,4})(?: ?- ?([0-9]{1,4}))?", gregorian)
        spans = reign_years(field.qualifiers.get("reign", ""))
        if not given:
            yield (
                rules.VALUE,
                "has a year that is not like 1875 or 1875-1908",
                "的公元纪年应如 1875 或 1875-1908",
            )
        elif spans and not any(first <= int(given[1]) <= last for first, last in spans):
            means = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in spans)
            yield rules.YEAR, f"has a reign year that is {means}", f"的年号纪年应为 {means}"


def _group_faults(field: Field, record: Record) -> Iterator[_Fault]:
    lacking = []
    if field.name in ("creator", "contributor", "inscriptionWriter"):
        names = {"period": ("period", "责任者说明"), "role": ("role", "责任方式")}
        lacking = [words for key, words in names.items() if key not in field.qualifiers]
    elif field.name in ("issued", "printed", "date"):
        names = {
            "reign": ("ChineseCalendar", "年号纪年"),
            "gregorian": ("GregorianCalendar", "公元纪年"),
        }
        lacking = [words for key, words in names.items() if key not in field.qualifiers]
    elif (other := _NEEDS.get(field.name)) and all(
        f.group != field.group for f in record.all(other)
    ):
        lacking = [(other, _label(other))]
    for en, zh in lacking:
        yield rules.GROUP, f"comes without its {en}", f"缺少同组的{zh}"


def check_links(books: list[Book], delivered: set[str]) -> Iterator[Finding]:
    """Across all the books of a run, since a part may come as a package of its own."""
    links = {
        (b.id, f.name, f.value) for b in books for f in b.record.all(*(link for _, link in _PAIRS))
    }
    back = {
        "seriesLink": "sub-seriesLink",
        "sub-seriesLink": "seriesLink",
        "boundWithLink": "boundWithLink",
    }
    for book in books:
        for field in book.record.all(*back):
            other, name = field.value, back[field.name]
            # The handbook's own example gives a 丛书 a link to itself.
            if other not in delivered:
                en, zh = (
                    f"{field.name} names {other}, which was not delivered",
                    f"{_label(field.name)} {other} 没有对应记录",
                )
            elif other != book.id and (other, name, book.id) not in links:
                en, zh = (
                    f"{other} has no {name} back to {book.id}",
                    f"{other} 缺少指向 {book.id} 的{_label(name)}",
                )
            else:
                continue
            yield rules.LINK.at(book.source, en, zh, line=field.line, book=book.id)
        is_linked = (
            book.record.all("seriesLink", "boundWithLink")
            or (book.parent, "sub-seriesLink", book.id) in links
        )
        if book.parent and not book.damaged and not is_linked:
            en, zh = (
                f"the part {book.id} and its whole are not linked",
                f"子目 {book.id} 与总记录之间没有链接",
            )
            yield rules.LINK.at(book.source, en, zh, book=book.id)
