"""Finding the packages in what the user named, at any depth and in zips."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from guji.errors import GujiError
from guji.model.findings import BadFile, Finding
from guji.model.source import SourceFile
from guji.readers import workbook
from guji.readers.delivery_xml import IDENTIFIER, ROOT_TAGS, plain_id
from guji.readers.files import disk_file
from guji.readers.folders import DiskFolder, Folder, Listing, zip_folder
from guji.readers.layout.packages import LayoutPackage, layout_package
from guji.readers.leaves import KINDS, loose_leaf_name
from guji.readers.xml import root_tag, whole_number

OBJECT_FOLDERS = ("object", "objects", "pdf", "txt", "tif", "tiff", "jpg", "jpeg", "png", "jp2")
WHAT_TO_NAME = (
    "Name a delivery's folder, a zip, or a folder of them, and check that its disk is there."
)


@dataclass
class Package:
    """One delivery: its XML and the folders with its files, which may lie in separate trees."""

    name: str
    xml: SourceFile | None = None
    folders: list[Folder] = field(default_factory=list)

    @property
    def path(self) -> str:
        return self.xml.path if self.xml else self.folders[0].path


@dataclass
class Found:
    packages: list[Package] = field(default_factory=list)
    layouts: list[LayoutPackage] = field(default_factory=list)
    # Outside any package: workbooks, and XML that is not a delivery's.
    workbooks: list[SourceFile] = field(default_factory=list)
    documents: list[SourceFile] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def count(self) -> int:
        return len(self.packages) + len(self.layouts) + len(self.workbooks) + len(self.documents)


def discover(sources: Sequence[Path]) -> Found:
    found = Found()
    for source in sources:
        before = found.count()
        if source.is_dir():
            _search(DiskFolder(str(source)), found)
        elif source.is_file():
            _take_file(disk_file(source), found)
        else:
            raise GujiError(f"{source} does not exist. Check the path, and that its disk is there.")
        # An empty mount point is a missing disk, not a library with no books.
        if found.count() == before and not (source.is_file() and found.findings):
            causes = "".join(f"\n{f}" for f in found.findings if f.rule.in_build)
            raise GujiError(f"found no book in {source}. {WHAT_TO_NAME}{causes}")
    found.packages = _joined(found.packages)
    return found


def _search(folder: Folder, found: Found) -> None:
    listing = folder.listing()
    if layout := layout_package(folder, listing):
        found.layouts.append(layout)
        return
    if _is_delivery(folder, listing):
        _take_delivery(folder.as_package(), found)
        return
    found.findings += listing.findings
    for file in listing.files:
        _take_file(file, found)
    for child in listing.folders:
        _search(child, found)


def _take_file(file: SourceFile, found: Found) -> None:
    try:
        if file.suffix == ".zip":
            _search(zip_folder(file), found)
        elif file.suffix in workbook.SUFFIXES:
            found.workbooks.append(file)
        elif file.suffix == ".xml" and is_delivery_xml(file):
            found.packages.append(Package(plain_id(file.stem), file))
        elif file.suffix == ".xml":
            found.documents.append(file)
    except BadFile as error:
        found.findings.append(error.finding)


def is_delivery_xml(file: SourceFile) -> bool:
    try:
        root = root_tag(file)
    except BadFile:
        root = ""
    # A file too broken to have a root is known by its name; reading it will say what is wrong.
    return root in ROOT_TAGS or (not root and IDENTIFIER.fullmatch(plain_id(file.stem)) is not None)


def _is_delivery(folder: Folder, listing: Listing) -> bool:
    name = plain_id(folder.name)
    inner = [plain_id(child.name) for child in listing.folders]
    if name in inner or folder.name.lower() in OBJECT_FOLDERS:
        return False
    if any(IDENTIFIER.fullmatch(child) and not child.startswith(name) for child in inner):
        return False
    return _holds_volumes(listing, name if IDENTIFIER.fullmatch(name) else None, top=True)


def _holds_volumes(listing: Listing, book: str | None, *, top: bool = False) -> bool:
    """Whether the folders below are arranged as a book's: kinds, then parts, then volumes."""
    if book and _has_leaves(listing):
        return True
    for child in listing.folders:
        name = child.name.lower()
        if top and (name == "object" or (name == "metadata" and _one_delivery_xml(child))):
            return True
        if name in OBJECT_FOLDERS or (book and plain_id(child.name).startswith(book)):
            if _holds_volumes(child.listing(), book):
                return True
        elif (book or _is_volume(name)) and _has_leaves(child.listing()):
            return True
    return False


def _is_volume(name: str) -> bool:
    return len(name) <= 6 and whole_number(name) is not None


def _has_leaves(listing: Listing) -> bool:
    return any(file.suffix in KINDS and loose_leaf_name(file.stem) for file in listing.files)


def _delivery_xmls(folder: Folder) -> list[SourceFile]:
    return [f for f in folder.listing().files if f.suffix == ".xml" and is_delivery_xml(f)]


def _one_delivery_xml(folder: Folder) -> bool:
    return len(_delivery_xmls(folder)) == 1


def _take_delivery(folder: Folder, found: Found) -> None:
    name = plain_id(folder.name)
    homes = [
        child for child in folder.listing().folders if child.name.lower() in ("metadata", "xml")
    ]
    xmls = [file for home in (*homes, folder) for file in _delivery_xmls(home)]
    xmls.sort(key=lambda file: (plain_id(file.stem) != name, len(file.stem)))
    if xmls and not IDENTIFIER.fullmatch(name):
        name = plain_id(xmls[0].stem)
    found.packages.append(Package(name, xmls[0] if xmls else None, [folder]))
    # The parts of a 合订 may each have an XML of their own beside the whole's.
    found.packages += (Package(plain_id(file.stem), file) for file in xmls[1:])


def _joined(packages: list[Package]) -> list[Package]:
    """Give each folder that has no XML to the nearest XML of its name (handbook, appendix E.1)."""
    joined: dict[str, list[Package]] = defaultdict(list)
    seen: set[str] = set()
    for package in sorted(packages, key=lambda p: (p.xml is None, not p.folders)):
        real = os.path.realpath(package.path)
        if real in seen:  # one source lies within another
            continue
        seen.add(real)
        is_part = IDENTIFIER.fullmatch(package.name)
        owners = joined.get(package.name) or (joined.get(package.name[:15]) if is_part else None)
        if package.xml or not owners:
            joined[package.name].append(package)
        else:
            parents = set(Path(package.path).parents)
            nearest = max(owners, key=lambda p: len(parents & set(Path(p.path).parents)))
            nearest.folders += package.folders
    return [package for name in sorted(joined) for package in joined[name]]
