"""The five-division classification, and reading a record's class into it."""

import re
from functools import cache
from typing import NamedTuple

from guji.model.class_table import CLASS_TABLE
from guji.model.record import Record
from guji.variants.table import fold

Tree = dict[str, "Tree"]
_NEAR = {"總類": "叢編類", "儒家類": "儒家儒學類", "農家類": "農家農學類", "釋家類": "宗教類"}


class Classification(NamedTuple):
    path: tuple[str, ...]  # the table's own names, as far as they were recognised
    exact: bool


@cache
def class_tree() -> Tree:
    tree: Tree = {}
    for row in CLASS_TABLE.replace("\n ", " ").strip().splitlines():
        division, name, *sections = row.split()
        own = tree.setdefault(division, {}).setdefault(name, {})
        for section in sections:
            head, *rest = section.split("/")
            own[head] = {each: {} for each in rest}
    return tree


def _stem(name: str) -> str:
    return re.sub(f"({fold('之屬|屬|類|部')})$", "", fold(name))


@cache
def classify(text: str) -> Classification:
    """Tolerates 子部 道家 for 子部　道家類, simplified characters, and missing spaces."""
    names = re.sub(r"(?<=部)|(?<=[^部][類类])(?!$)|[-—–·>/，,；;]", " ", text).split()
    path: list[str] = []
    level = class_tree()
    for name in names:
        near = next((full for short, full in _NEAR.items() if _stem(short) == _stem(name)), name)
        matches = [known for known in level if _stem(known) in (_stem(name), _stem(near))]
        matches = matches or [
            known for known in level if _stem(name) and _stem(name) in _stem(known)
        ]
        if len(matches) != 1:
            break
        path += matches
        level = level[matches[0]]
    return Classification(
        tuple(path), len(path) > 1 and fold(" ".join(path)) == fold(" ".join(text.split()))
    )


def class_paths(record: Record) -> list[list[str]]:
    """Each class in the table's own names, or as written if the table has nothing like it."""
    return [list(classify(text).path) or text.split() for text in record.classes]
