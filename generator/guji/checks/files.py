"""Identifiers, names, gaps, and whether TIFF, PDF and TXT correspond. Clauses 9 to 11."""

import re
from collections.abc import Iterator
from itertools import pairwise

from guji.model.findings import Finding, Rule
from guji.model.leaf_name import LeafName
from guji.readers.delivery import Delivery
from guji.readers.leaves import Kind, VolumeFiles
from guji.rules import delivery as rules

KIND_NAMES: dict[Kind, str] = {"tiff": "TIFF", "pdf": "PDF", "txt": "TXT"}
_SUFFIXES: dict[Kind, str] = {"tiff": ".tif", "pdf": ".pdf", "txt": ".txt", "image": ".pdf"}
_FOLDERS = {
    "metadata": "metadata",
    "information": "information",
    "object": "object",
    "pdf": "PDF",
    "txt": "TXT",
    "tiff": "TIFF",
    "tif": "TIFF",
}


def _served(files: VolumeFiles) -> set[LeafName]:
    return {*files["pdf"], *files["image"]}


def check_files(delivery: Delivery) -> Iterator[Finding]:
    yield from _check_names(delivery)
    present = {kind for files in delivery.files.values() for kind in files if files[kind]}
    present |= {"pdf"} if "image" in present else set()
    for kind, label in KIND_NAMES.items():
        if kind not in present:
            yield rules.KIND_MISSING.at(
                delivery.package.path, f"there is no {label} file", f"没有 {label} 文件"
            )
    main = delivery.books[0].id
    # In a 丛书 the masters are not split by part, so only their number can be compared.
    is_split = len(delivery.books) > 1 and not any(
        f["tiff"] for (b, _), f in delivery.files.items() if b != main
    )
    for (book, volume), files in delivery.files.items():
        kinds = present - ({"pdf", "txt"} if book == main else {"tiff"}) if is_split else present
        folder = next(
            (f.path[: -len(f.name) - 1] for kind in files.values() for f in kind.values()), ""
        )
        for rule, leaf, en, zh in (*_gaps(files), *_unpaired(files, kinds)):
            yield rule.at(folder, en, zh, book=book, volume=volume, leaf=str(leaf))
    for each in delivery.books:
        numbers = [0, *(int(v.name) for v in each.volumes if v.name.isascii() and v.name.isdigit())]
        for before, after in pairwise(numbers):
            if after > before + 1:
                en, zh = f"there is no volume {before + 1:04d}", f"缺少第 {before + 1:04d} 册"
                yield rules.LEAF_GAP.at(delivery.package.path, en, zh, book=each.id)
    if is_split and {"tiff", "pdf"} <= present:
        masters = sum(len({name.whole for name in f["tiff"]}) for f in delivery.files.values())
        parts = [
            len({name.whole for name in _served(f)}) for f in delivery.files.values() if _served(f)
        ]
        # One shot may end a part and begin the next.
        if not masters <= sum(parts) < masters + len(parts):
            en = f"the parts have PDFs of {sum(parts)} shots, and the masters are of {masters}"
            zh = f"各子目 PDF 共 {sum(parts)} 拍，TIFF 共 {masters} 拍"
            yield rules.UNPAIRED.at(delivery.package.path, en, zh)


_Fault = tuple[Rule, LeafName, str, str]


def _gaps(files: VolumeFiles) -> Iterator[_Fault]:
    names = {name for kind in files.values() for name in kind}
    if not names:
        return
    shots = sorted({name.whole for name in names})
    for before, shot in pairwise([LeafName(0), *shots]):
        expected = (
            LeafName(shot.shot, chr(ord(shot.slip) - 1).replace("`", "")) if shot.slip else None
        )
        if before.shot < shot.shot - 1 or (expected and before != expected):
            missing = (
                expected if expected and before.shot >= shot.shot - 1 else LeafName(before.shot + 1)
            )
            yield (
                rules.LEAF_GAP,
                shot,
                f"the leaves from {missing} to before {shot} are missing",
                f"缺少 {missing} 至 {shot} 之前各叶",
            )
        sides = {side for side in "AB" if shot._replace(side=side) in names}
        allowed = {"B"} if shot == shots[0] else {"A"} if shot == shots[-1] else set()
        if len(sides) == 1 and sides != allowed and not shot.slip and len(shots) > 1:
            half = shot._replace(side="A" if sides == {"B"} else "B")
            yield rules.LEAF_GAP, half, f"the leaf {half} is missing", f"缺少 {half} 叶"
    if LeafName(1) not in names and shots[0].shot == 1:
        yield (
            rules.NO_COVER,
            min(names),
            f"the volume starts at {min(names)}",
            f"本册从 {min(names)} 开始",
        )


def _unpaired(files: VolumeFiles, kinds: set[Kind]) -> Iterator[_Fault]:
    served, texts, masters = _served(files), set(files["txt"]), set(files["tiff"])
    leaves = served | texts
    wholes = {name.whole for name in leaves}
    lacking = {
        "pdf": (texts - served)
        | {name for name in masters if name not in leaves and name not in wholes},
        "txt": served - texts,
        "tiff": {name for name in leaves if name not in masters and name.whole not in masters},
    }
    for kind, label in KIND_NAMES.items():
        for name in sorted(lacking[kind]) if kind in kinds else ():
            yield rules.UNPAIRED, name, f"leaf {name} has no {label}", f"{name} 叶缺少 {label} 文件"


def _check_names(delivery: Delivery) -> Iterator[Finding]:
    package, main = delivery.package, delivery.books[0].id
    for book in delivery.books:
        form = (
            f"{re.escape(book.parent)}[0-9]{{4}}"
            if book.parent
            else "[0-9]{4}130(19|20)[0-9]{6}([0-9]{4})?"
        )
        if book.record.first("bookID") == book.id and not re.fullmatch(form, book.id):
            yield rules.ID_FORM.at(
                book.source, f"the identifier is {book.id}", f"标识号为 {book.id}", book=book.id
            )
    wrong = {folder.path: main for folder in package.folders if folder.name[:15] != main[:15]}
    if package.xml and package.xml.name != f"{main}.xml":
        wrong[package.xml.path] = f"{main}.xml"
    for folder in package.folders:
        for child in folder.listing().folders:
            for each in (
                child,
                *(child.listing().folders if child.name.lower() == "object" else ()),
            ):
                right = _FOLDERS.get(each.name.lower(), each.name)
                if each.name not in (right, "Object"):  # the handbook spells it both ways
                    wrong[each.path] = right
    for (_, volume), files in delivery.files.items():
        for kind, named in files.items():
            for name, file in named.items():
                if not file.path.endswith(_SUFFIXES[kind]):
                    wrong[file.path] = f"{name}{_SUFFIXES[kind]}"
            if named:
                first = next(iter(named.values()))
                parent = first.path[: -len(first.name) - 1]
                last = re.split(r"[\\/]", parent)[-1]
                if last.lower() not in (*_FOLDERS, main) and not re.fullmatch("[0-9]{4}", last):
                    wrong[parent] = volume if volume.isdigit() else "0001"
    for path, right in wrong.items():
        yield rules.NAME_FORM.at(path, f"should be {right}", f"应为 {right}")
