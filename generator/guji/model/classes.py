"""The five-division classification, and reading a record's class into it."""

import re
from functools import cache
from typing import NamedTuple

from guji.model.class_table import CLASS_TABLE
from guji.model.record import Record
from guji.variants.table import fold

Tree = dict[str, "Tree"]

# Other names under which the handbook's own examples and headings give a class.
_ALSO_PRINTED = {"叢編類": ("總類",), "新學": ("新學類表", "新學類"), "漢魏六朝別集": ("漢魏六朝",)}
# Names from the 四庫 scheme: understood, but not those of the table.
_OLDER_NAMES = {"儒家儒學類": "儒家", "農家農學類": "農家", "宗教類": "釋家"}
_ENDINGS = ("之屬", "屬", "類", "部")


class Classification(NamedTuple):
    path: tuple[str, ...]  # the table's own names, as far as they were recognised
    exact: bool  # all of it is in the table, to the second level at least


@cache
def class_tree() -> Tree:
    tree: Tree = {}
    for row in CLASS_TABLE.replace("\n /", "/").replace("\n ", " ").strip().splitlines():
        division, name, *sections = row.split()
        own = tree.setdefault(division, {}).setdefault(name, {})
        for section in sections:
            head, *rest = section.split("/")
            own[head] = {each: {} for each in rest}
    return tree


def _stem(name: str) -> str:
    return re.sub(f"({fold('|'.join(_ENDINGS))})$", "", fold(name))


@cache
def _spellings(name: str) -> re.Pattern[str]:
    """The name, or its stem with another ending or as a word of its own."""
    whole = sorted(map(fold, (name, *_ALSO_PRINTED.get(name, ()))), key=len, reverse=True)
    return re.compile(f"{'|'.join(whole)}|{_stem(name)}({fold('|'.join(_ENDINGS))}|(?= |$))")


def _leading_name(text: str, level: Tree) -> tuple[str, int]:
    """The class of this level with which the text begins, and how much of the text it takes."""
    found = ((name, match.end()) for name in level if (match := _spellings(name).match(text)))
    return max(found, key=lambda pair: pair[1], default=("", 0))


def _nearest_name(text: str, level: Tree) -> tuple[str, int]:
    """The one class of this level that the text's first word resembles."""
    word = re.split(f" |(?<=.[{fold('類部')}])", text)[0]
    stem = _stem(word)
    names = [name for name in level if stem in _stem(name) + fold(_OLDER_NAMES.get(name, ""))]
    return (names[0], len(word)) if stem and len(names) == 1 else ("", 0)


@cache
def classify(text: str) -> Classification:
    """Tolerates 子部 道家 for 子部　道家類, simplified characters, and missing spaces."""
    without_glosses = re.sub(r"[（(][^（()）]*[）)]|附[：:]", "", text)
    rest = " ".join(re.sub("[-—–·>/，,；;]", " ", fold(without_glosses)).split())
    path: list[str] = []
    level, is_exact = class_tree(), True
    while rest:
        name, length = _leading_name(rest, level)
        if not name and len(path) == 2:  # the handbook has 小學類 字書之屬, which skips 文字之屬
            above = [each for each, inner in level.items() if _leading_name(rest, inner)[0]]
            name = above[0] if len(above) == 1 else ""
        if not name:
            is_exact = False
            name, length = _nearest_name(rest, level)
        if not name:
            break
        rest = rest[length:].lstrip()
        # The table holds the fourth and all deeper levels as one list.
        if len(path) < 4:
            path.append(name)
        if len(path) < 4:
            level = level[name]
    return Classification(tuple(path), is_exact and len(path) > 1)


def class_paths(record: Record) -> list[list[str]]:
    """Each class in the table's own names, or as written if the table has nothing like it."""
    return [list(classify(text).path) or text.split() for text in record.classes]
