"""Structure and contents, and how the XML spells them. Clauses 6.3 and 6.4, appendix B."""

import re
from collections.abc import Iterator

from lxml import etree

from guji.model.book import Book
from guji.model.elements import ELEMENTS
from guji.model.findings import BadFile, Finding
from guji.model.leaf_name import LeafName
from guji.model.source import SourceFile
from guji.readers.leaves import loose_leaf_name
from guji.readers.xml import attributes, local_name, read_xml, tag, whole_number
from guji.rules import delivery as rules

_OTHER_NAMES = (
    "book books metadata seriesInfo sub-seriesInfo titlesAndAuthors titleAndAuthor otherTitleAndAuthor "
    "publishers physicalDescriptions descriptions provenances ancientBookPreservations locations relations "
    "subjects structure separateStructure volume catalog catalogue catalogItem internalSequenceNumber "
    "volumeTitle volumeName fileNumber levelNumber volumeTitleAndArticleTitle articleAuthor page role "
    "statementOfResponsiblePerson GregorianCalendar ChineseCalendar writerStat inscriptionRole"
)
_SPELLINGS = {name.lower(): name for name in (*ELEMENTS, *_OTHER_NAMES.split())}
_NUMBER = re.compile("[0-9]+")
_FORMS = {
    **dict.fromkeys(("internalsequencenumber", "filenumber", "levelnumber"), _NUMBER),
    "volumename": re.compile("[0-9]{4}"),
    "page": re.compile("[0-9]+[a-z]?[AB]?"),
}


def check_spelling(file: SourceFile) -> Iterator[Finding]:
    """What the reader takes without a word."""
    try:
        root, damaged = read_xml(file, [])
    except BadFile:
        return
    misspelt: set[str] = set()
    for element in () if damaged else root.iter(etree.Element):
        line = element.sourceline or 0
        for name, value in ((element.tag, element.text or ""), *element.items()):
            name, value = local_name(name), value.strip()
            right = _SPELLINGS.get(name.lower(), name)
            form = _FORMS.get(name.lower())
            if right != name and name not in misspelt:
                misspelt.add(name)
                yield rules.XML_FORM.at(
                    file.path, f"{name} is spelled {right}", f"{name} 应写作 {right}", line=line
                )
            if value == "null" or (form and value and not form.fullmatch(value)):
                yield rules.XML_FORM.at(
                    file.path, f"{name} is “{value}”", f"{name} 的值为“{value}”", line=line
                )
        if tag(element) in ("structure", "separatestructure", "catalog", "catalogue"):
            before = 0
            for item in element.iterchildren(etree.Element):
                if tag(item) in ("volume", "catalogitem"):
                    given = attributes(item).get("internalsequencenumber", "")
                    number = whole_number(given)
                    if number != before + 1:
                        en, zh = (
                            f"the number “{given}” follows {before}",
                            f"内部序号“{given}”接在 {before} 之后",
                        )
                        yield rules.SEQUENCE.at(file.path, en, zh, line=item.sourceline or 0)
                    before = before + 1 if number is None else number


def check_structure(book: Book, *, is_whole: bool) -> Iterator[Finding]:
    """`is_whole`: a 丛书 or 合订, whose volumes and contents are its parts'."""
    path = book.source
    if not is_whole and not book.volumes:
        yield rules.STRUCTURE.at(path, "the structure lists no volume", "没有结构数据")
    if not is_whole and not book.contents:
        yield rules.CONTENTS.at(path, "there are no contents", "没有卷目篇名数据")
    for volume in () if is_whole else book.volumes:
        name, given = volume.name, volume.declared_files
        names = [n for leaf in volume.leaves if (n := loose_leaf_name(leaf.name))]
        counts = (len(names), len({n.whole for n in names}), len({n.shot for n in names}))
        if not volume.title or given is None:
            en, zh = (
                f"volume {name} has no volumeTitle or fileNumber",
                f"第 {name} 册缺少册名称或册内文件数",
            )
            yield rules.STRUCTURE.at(path, en, zh, line=volume.line, volume=name)
        elif names and given not in counts:
            en = f"volume {name} declares {given} files, and has {counts[0]} leaves in {counts[1]} shots"
            zh = f"第 {name} 册著录 {given} 个文件，实有 {counts[0]} 叶、{counts[1]} 拍"
            yield rules.FILE_COUNT.at(path, en, zh, line=volume.line, volume=name)
    level, place = 0, ("", LeafName(0))
    for number, entry in enumerate(book.contents):
        faults = []
        if not entry.title or not (entry.leaf or any(volume.leaves for volume in book.volumes)):
            faults.append((rules.CONTENTS, "has no title or page", "缺少篇名或叶码"))
        if entry.level > level + 1:
            faults.append(
                (
                    rules.LEVEL,
                    f"has level {entry.level} after {level}",
                    f"层级号由 {level} 跳到 {entry.level}",
                )
            )
        level = entry.level
        is_placed = entry.linked or not any(volume.leaves for volume in book.volumes)
        if is_placed and (leaf := loose_leaf_name(entry.leaf)):
            if (entry.volume, leaf) < place:
                before = f"{place[0]}/{place[1]}"
                faults.append(
                    (rules.ORDER, f"points before {before}", f"所指叶在上一条（{before}）之前")
                )
            place = (entry.volume, leaf)
        for rule, en, zh in faults:
            yield rule.at(
                path,
                f"the entry “{entry.title}” {en}",
                f"篇名“{entry.title}”{zh}",
                line=entry.line,
                entry=number,
            )
