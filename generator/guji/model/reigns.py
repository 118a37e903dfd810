"""Reading a date by reign period (年号) into Gregorian years."""

import re
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from guji.model.reign_table import DYNASTIES, OTHER_STATES
from guji.variants.table import fold

Years = tuple[int, int]

_SPANS = {"清": (1644, 1911), "元": (1271, 1368), "北宋": (960, 1127), "南宋": (1127, 1279)}
# Counted on after the next period began, or after the state had left the mainland.
_LAST_COUNTED = {("明", "洪武"): 1402, ("民國", "民國"): 9999}
# Their rows name every period, so another dynasty's period cannot be theirs.
_COMPLETE = ("宋", "元", "明", "清")
_STEMS, _BRANCHES = "甲乙丙丁戊己庚辛壬癸", "子丑寅卯辰巳午未申酉戌亥"
_DIGITS = "〇一二三四五六七八九"
_POWERS = {"十": 10, "百": 100, "千": 1000}


class _Period(NamedTuple):
    state: str
    name: str
    first: int
    last: int


class ReignDate(NamedTuple):
    spans: list[Years]  # several if a name was used twice; none if it is unknown
    is_impossible: bool = False  # the reign had no such year, or the dynasty no such reign


@cache
def _periods(table: str) -> list[_Period]:
    periods = []
    for row in table.replace("\n ", " ").strip().split("\n"):
        state, rest = row.split(" ", 1)
        for (name, first), (_, last) in pairwise(re.findall(r"([^\d ]*)(\d+)", rest)):
            if name:
                periods.append(_Period(state, name, int(first), int(last)))
    return periods


def dynasties() -> dict[str, Years]:
    """In order of time."""
    spans: dict[str, Years] = {}
    for period in _periods(DYNASTIES):
        spans[period.state] = (spans.get(period.state, (period.first,))[0], period.last)
    return {name: _SPANS.get(name, span) for name, span in spans.items()}


def dynasty_named(text: str) -> str:
    """The dynasty that a date begins with."""
    start = fold(re.sub("^[南北大]", "", text.strip()))
    return next((name for name in dynasties() if start.startswith(fold(name))), "")


def reign_years(text: str) -> list[Years]:
    """The Gregorian years a date may mean: 明弘治九年, 清光緒間, 康熙丙寅, or a dynasty alone."""
    return read_reign_date(text).spans


def read_reign_date(text: str) -> ReignDate:
    text = "".join(text.split())
    named = [
        (period, fold(text[:at]), text[at + len(period.name) :])
        for period in (*_periods(DYNASTIES), *_periods(OTHER_STATES))
        if (at := fold(text).find(fold(period.name), 0, 4 + len(period.name))) >= 0
    ]
    # Of 太平 and 太平興國, the longer.
    longest = max((len(period.name) for period, _, _ in named), default=0)
    named = [each for each in named if len(each[0].name) == longest]
    own = [(period, rest) for period, before, rest in named if _may_precede(before, period)]
    if own:
        spans = [span for period, rest in own for span in _within(rest, period)]
        return ReignDate(spans, is_impossible=not spans)
    complete = [fold(name) for name in _COMPLETE]
    if any(before in complete and period.state in dynasties() for period, before, _ in named):
        return ReignDate([], is_impossible=True)
    bare = re.fullmatch(r"([南北]?)大?(.|五代)[代朝初末間间中早晚期]*", text)
    dynasty = dynasty_named(text)
    if not bare or not dynasty or (bare[1] and dynasty != "宋"):  # 南唐 is not 唐
        return ReignDate([])
    return ReignDate([_SPANS.get(bare[1] + dynasty, dynasties()[dynasty])])


def _may_precede(before: str, period: _Period) -> bool:
    """Whether the words before a period's name are those of its state."""
    states = {
        "宋": "[南北]?宋",
        "元": "(元|蒙古)[前後]?",
        "清": "清|後金|朝鮮",
        "明": "明|朝鮮",  # Korea dated its books by the Chinese court's reigns
        "南明": "南?明",
        "五代": "(五代)?(後[梁唐晉漢周])?",
        "民國": "中華",
        "越南": "(越南|安南)?([黎阮]朝?)?",
    }
    state = fold(states.get(period.state, period.state))
    return re.fullmatch(f"([大皇]?({state})[朝代]?)?", before) is not None


def _within(rest: str, period: _Period) -> list[Years]:
    """The years of a period that the words after its name allow."""
    first, last = period.first, period.last
    if counted := re.match(r"(元|\d{1,3}|[一二三四五六七八九十廿卅]{1,3})[年載]", rest):
        year = first + chinese_number(counted[1]) - 1
        return [(year, year)] if year <= _LAST_COUNTED.get(period[:2], last) else []
    if cyclic := re.match(f"([{_STEMS}])([{_BRANCHES}])", rest):
        place = (_STEMS.index(cyclic[1]), _BRANCHES.index(cyclic[2]))
        return [(y, y) for y in range(first, last + 1) if ((y - 4) % 10, (y - 4) % 12) == place]
    if re.match("[紀纪]元|[後后]", rest):  # 崇禎紀元後: Korea counted on for centuries
        return [(first, 1910)]
    return [(first, last)]


def chinese_number(text: str) -> int:
    """The value of 元, 廿三, 一百三十 or 12; 0 for anything else."""
    if text.isdecimal():
        return int(text[:9])
    total = digit = 0
    for character in text.replace("元", "一").replace("廿", "二十").replace("卅", "三十"):
        if character in _POWERS:
            total, digit = total + (digit or 1) * _POWERS[character], 0
        elif character in _DIGITS:
            digit = 10 * digit + _DIGITS.index(character)
    return total + digit
