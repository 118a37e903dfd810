"""Reign periods (年号) of the dynasties that printed books. The table is model-compiled."""

import re
from functools import cache
from itertools import pairwise

from guji.variants.table import fold

# Each period with its first year; it lasts until the next begins. The last number ends the line.
_TABLE = """
唐 武德618 貞觀627 永徽650 顯慶656 龍朔661 麟德664 乾封666 總章668 咸亨670 上元674 儀鳳676 調露679
 永隆680 開耀681 永淳682 弘道683 光宅684 垂拱685 永昌689 天授690 長壽692 延載694 證聖695
 萬歲通天696 神功697 聖曆698 久視700 長安701 神龍705 景龍707 景雲710 先天712 開元713 天寶742
 至德756 乾元758 上元760 寶應762 廣德763 永泰765 大曆766 建中780 興元784 貞元785 永貞805 元和806
 長慶821 寶曆825 大和827 開成836 會昌841 大中847 咸通860 乾符874 廣明880 中和881 光啓885 文德888
 龍紀889 大順890 景福892 乾寧894 光化898 天復901 天祐904 907
五代 開平907 乾化911 貞明915 龍德921 同光923 天成926 長興930 清泰934 天福936 開運944 乾祐948
 廣順951 顯德954 960
宋 建隆960 乾德963 開寶968 太平興國976 雍熙984 端拱988 淳化990 至道995 咸平998 景德1004
 大中祥符1008 天禧1017 乾興1022 天聖1023 明道1032 景祐1034 寶元1038 康定1040 慶曆1041 皇祐1049
 至和1054 嘉祐1056 治平1064 熙寧1068 元豐1078 元祐1086 紹聖1094 元符1098 建中靖國1101 崇寧1102
 大觀1107 政和1111 重和1118 宣和1119 靖康1126 建炎1127 紹興1131 隆興1163 乾道1165 淳熙1174
 紹熙1190 慶元1195 嘉泰1201 開禧1205 嘉定1208 寶慶1225 紹定1228 端平1234 嘉熙1237 淳祐1241
 寶祐1253 開慶1259 景定1260 咸淳1265 德祐1275 景炎1276 祥興1278 1279
遼 神冊916 天贊922 天顯926 會同938 天祿947 應曆951 保寧969 乾亨979 統和983 開泰1012 太平1021
 景福1031 重熙1032 清寧1055 咸雍1065 大康1075 大安1085 壽昌1095 乾統1101 天慶1111 保大1121 1125
金 收國1115 天輔1117 天會1123 天眷1138 皇統1141 天德1149 貞元1153 正隆1156 大定1161 明昌1190
 承安1196 泰和1201 大安1209 崇慶1212 貞祐1213 興定1217 元光1222 正大1224 天興1232 1234
元 中統1260 至元1264 元貞1295 大德1297 至大1308 皇慶1312 延祐1314 至治1321 泰定1324 天曆1328
 至順1330 元統1333 至元1335 至正1341 1370
明 洪武1368 建文1399 永樂1403 洪熙1425 宣德1426 正統1436 景泰1450 天順1457 成化1465 弘治1488
 正德1506 嘉靖1522 隆慶1567 萬曆1573 泰昌1620 天啓1621 崇禎1628 1644
清 天命1616 天聰1627 崇德1636 順治1644 康熙1662 雍正1723 乾隆1736 嘉慶1796 道光1821 咸豐1851
 同治1862 光緒1875 宣統1909 1911
民國 民國1912 1949
"""
_SPANS = {"清": (1644, 1911), "元": (1271, 1368), "北宋": (960, 1127), "南宋": (1127, 1279)}
_STEMS, _BRANCHES = "甲乙丙丁戊己庚辛壬癸", "子丑寅卯辰巳午未申酉戌亥"
Years = tuple[int, int]


@cache
def _periods() -> dict[str, list[tuple[str, Years]]]:
    table = {}
    for line in _TABLE.replace("\n ", " ").strip().split("\n"):
        dynasty, rest = line.split(" ", 1)
        found = [(fold(name), int(year)) for name, year in re.findall(r"([^\d ]*)(\d+)", rest)]
        table[dynasty] = [(name, (a, b)) for (name, a), (_, b) in pairwise(found)]
    return table


def dynasties() -> dict[str, Years]:
    """In order of time."""
    spans = {name: (own[0][1][0], own[-1][1][1]) for name, own in _periods().items()}
    return {name: _SPANS.get(name, span) for name, span in spans.items()}


def dynasty_named(text: str) -> str:
    """The dynasty that a date begins with."""
    start = re.sub("^[南北大]", "", text.strip())
    return next((name for name in _periods() if fold(start).startswith(fold(name))), "")


def reign_years(text: str) -> list[Years]:
    """The Gregorian years a date may mean: 明弘治九年, 清光緒間, 康熙丙寅, or a dynasty alone.

    There are several when a dynasty used a name twice, and none for a name that is not known.
    """
    dynasty, folded = dynasty_named(text), fold(text)
    found: list[tuple[int, int, Years]] = []
    for periods in [_periods()[dynasty]] if dynasty else _periods().values():
        for name, (first, last) in periods:
            at = folded.find(name)
            if 0 <= at <= 3:
                found += [
                    (at, -len(name), years)
                    for years in _within(text[at + len(name) :], first, last)
                ]
    if found:
        return [years for *rank, years in found if rank == list(min(found)[:2])]
    bare = re.fullmatch(r"([南北]?)大?(.|五代|民[國国])[代朝初末間间中早晚期]*", text.strip())
    return [_SPANS.get(bare[1] + dynasty, dynasties()[dynasty])] if bare and dynasty else []


def _within(rest: str, first: int, last: int) -> list[Years]:
    if counted := re.match(r"(元|\d{1,2}|[一二三四五六七八九十廿卅]{1,3})[年載]", rest):
        year = first + _count(counted[1]) - 1
        return [(year, year)]
    if cyclic := re.match(f"([{_STEMS}])([{_BRANCHES}])", rest):
        place = (_STEMS.index(cyclic[1]), _BRANCHES.index(cyclic[2]))
        return [(y, y) for y in range(first, last + 1) if ((y - 4) % 10, (y - 4) % 12) == place]
    return [(first, last)]


def _count(text: str) -> int:
    if text.isdigit():
        return int(text)
    digits = "一二三四五六七八九"
    tens, ten, ones = (
        text.replace("元", "一").replace("廿", "二十").replace("卅", "三十").rpartition("十")
    )
    return (10 * (digits.find(tens) + 1) if ten else 0) + (digits.find(ones) + 1 if ones else 0)
