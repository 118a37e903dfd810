"""One delivery: its XML joined to its files. Delivery handbook, clauses 8, 10 and 11."""

from collections import defaultdict
from dataclasses import dataclass, field

from msgspec.structs import replace

from guji.model.addresses import safe_name
from guji.model.book import Book, Entry, Volume
from guji.model.findings import BadFile, Finding
from guji.model.source import SourceFile
from guji.readers import workbook
from guji.readers.delivery_xml import (
    IDENTIFIER,
    Described,
    plain_id,
    read_delivery_xml,
    volume_name,
)
from guji.readers.discovery import OBJECT_FOLDERS, Package, is_delivery_xml
from guji.readers.folders import Folder
from guji.readers.gaiji import with_gaiji
from guji.readers.leaves import KINDS, VolumeFiles, assemble_leaves, find_leaf, name_files
from guji.rules import reading as rules

_PAPERWORK = ("metadata", "information")


@dataclass
class Delivery:
    package: Package
    books: list[Book] = field(default_factory=list)  # the whole, then its parts
    files: dict[tuple[str, str], VolumeFiles] = field(default_factory=dict)  # by book and volume
    workbooks: list[SourceFile] = field(default_factory=list)
    documents: list[SourceFile] = field(default_factory=list)  # XML besides the delivery's
    findings: list[Finding] = field(default_factory=list)


def read_delivery(package: Package, common_workbooks: list[SourceFile]) -> Delivery:
    delivery = Delivery(package)
    described = {book.id: book for book in _described(package, delivery.findings)}
    main = next(iter(described))
    for (book, volume), files in sorted(_gather(delivery, described).items()):
        delivery.files[book, volume] = name_files(files, book, volume, delivery.findings)
    leaf_files: dict[str, dict[str, VolumeFiles]] = defaultdict(dict)
    for (book, volume), kinds in delivery.files.items():
        leaf_files[book][volume] = kinds
    if _only_masters_of_parts(main, leaf_files):
        described[main].volumes.clear()
        del leaf_files[main]
    has_files = bool(delivery.files)
    books = [
        _book(book, main, leaf_files[book.id], has_files, delivery) for book in described.values()
    ]
    delivery.books = with_gaiji(books, delivery.workbooks, common_workbooks, delivery.findings)
    delivery.findings = [f if f.book else replace(f, book=main) for f in delivery.findings]
    return delivery


def _described(package: Package, findings: list[Finding]) -> list[Described]:
    try:
        if package.xml:
            return read_delivery_xml(package.xml, package.name, findings)
        findings.append(rules.XML_MISSING.at(package.path, "has no XML", "没有 XML 文件"))
    except BadFile as error:
        findings.append(error.finding)
    return [Described(safe_name(package.name), damaged=True)]


def _gather(
    delivery: Delivery, books: dict[str, Described]
) -> dict[tuple[str, str], list[SourceFile]]:
    """Leaf files by book and volume. Their folders tell both; their extension tells the kind."""
    gathered: dict[tuple[str, str], list[SourceFile]] = defaultdict(list)
    main, findings = next(iter(books)), delivery.findings

    def walk(folder: Folder, book: str, top: bool, paperwork: bool) -> None:
        name, listing = plain_id(folder.name), folder.listing()
        findings.extend(listing.findings)
        paperwork = paperwork or (not top and name.lower() in _PAPERWORK)
        is_part = len(name) == 19 and IDENTIFIER.fullmatch(name) and name != delivery.package.name
        if name in books:
            book = name
        elif is_part:
            book = name
            books[name] = Described(name, damaged=True)
            if not books[main].damaged:
                en, zh = "is a part with no record in the XML", "该子目在 XML 中没有著录"
                findings.append(rules.XML_MISSING.at(folder.path, en, zh, book=name))
        is_volume = not (top or name in books or name.lower() in OBJECT_FOLDERS)
        leaves = []
        for file in listing.files:
            suffix = file.suffix
            if suffix in workbook.SUFFIXES:
                delivery.workbooks.append(file)
            elif suffix in KINDS and not paperwork and (is_volume or file.stem[:1].isdigit()):
                leaves.append(file)
            elif suffix == ".xml" and (top or paperwork):
                if file != delivery.package.xml and not is_delivery_xml(file):
                    delivery.documents.append(file)
            else:
                en, zh = "is no part of a delivery", "不属于规定的提交内容"
                findings.append(rules.STRAY_FILE.at(file.path, en, zh, book=book))
        if leaves:
            volume = volume_name(folder.name) if is_volume else "0001"
            gathered[book, volume] += leaves
            if not is_volume:
                en, zh = "holds leaf files; read as volume 0001", "直接存放叶文件，按第 0001 册读取"
                findings.append(rules.VOLUME_FOLDER.at(folder.path, en, zh, book=book))
        for child in listing.folders:
            walk(child, book, False, paperwork)

    for folder in delivery.package.folders:
        walk(folder, main, True, False)
    return gathered


def _only_masters_of_parts(main: str, files: dict[str, dict[str, VolumeFiles]]) -> bool:
    """A 丛书's TIFFs are not split by part. They are shown only if the parts have no scans."""
    whole = files.get(main, {}).values()
    parts = [kinds for book, volumes in files.items() if book != main for kinds in volumes.values()]
    return (
        bool(whole)
        and not any(kinds["pdf"] or kinds["txt"] or kinds["image"] for kinds in whole)
        and any(kinds["pdf"] or kinds["image"] or kinds["tiff"] for kinds in parts)
    )


def _book(
    book: Described, main: str, files: dict[str, VolumeFiles], has_files: bool, delivery: Delivery
) -> Book:
    path, findings = delivery.package.path, delivery.findings
    volumes = {volume.name: volume for volume in book.volumes}
    for name, kinds in files.items():
        if leaves := assemble_leaves(kinds):
            volumes[name] = replace(volumes.get(name, Volume(name)), leaves=leaves)
    # Nothing is missing from a record that came alone, or from a whole or part whose leaves
    # were all delivered under the other.
    elsewhere = {owner == main for owner, _ in delivery.files} == {book.id != main}
    expected = has_files and not elsewhere
    for volume in volumes.values():
        if expected and not volume.leaves:
            en, zh = f"volume {volume.name} has no files", f"第 {volume.name} 册没有文件"
            findings.append(
                rules.VOLUME_EMPTY.at(
                    path, en, zh, line=volume.line, book=book.id, volume=volume.name
                )
            )
    names = {name: {leaf.name for leaf in volume.leaves} for name, volume in volumes.items()}
    contents = tuple(_linked(entry, names) for entry in book.contents)
    for number, entry in enumerate(contents):
        if expected and not entry.linked:
            title, place = entry.title, f"{entry.volume or '?'}/{entry.leaf or '?'}"
            en = f"the contents entry “{title}” points at {place}, which is no leaf"
            zh = f"篇名“{title}”指向的 {place} 不存在"
            findings.append(
                rules.ENTRY_DANGLING.at(path, en, zh, line=entry.line, book=book.id, entry=number)
            )
    ordered = tuple(volumes[name] for name in sorted(volumes))
    parent = "" if book.id == main else main
    return Book(
        id=book.id,
        record=book.record,
        volumes=ordered,
        contents=contents,
        parent=parent,
        source=path,
        damaged=book.damaged,
        record_in_doubt=book.damaged and delivery.package.xml is not None,
    )


def _linked(entry: Entry, names: dict[str, set[str]]) -> Entry:
    volume = entry.volume or (next(iter(names)) if len(names) == 1 else "")
    leaf = find_leaf(entry.leaf, names.get(volume, ()))
    return replace(entry, volume=volume, leaf=leaf, linked=True) if leaf else entry
