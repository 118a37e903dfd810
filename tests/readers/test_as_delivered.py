"""A file as people really deliver it must read the same as a clean one."""

import io
import re
import shutil
import zipfile

import openpyxl
import pytest
import xlwt

import guji
from deliveries import BOOK, write, write_book, write_series

TEXT = {
    "0001": {
        "0001": "[=此叶为空白叶页=]",
        "0002A": "天下之謀（謀者計也）\n山中有〓焉",
        "0002B": "雲從龍風從虎",
    },
    "0002": {"0001B": "聖人作而萬物睹"},
}
CONTENTS = [(1, "測試集", "0001", "1"), (2, "謀篇 & 序", "0001", "2B"), (2, "卷二", "0002", "1B")]
HEADER = ["加工记录标识号", "内部序号", "外字", "描述", "位置"]
ROW = [BOOK, "1", "〓", "山下有木", "0001\\0002A"]
XML = f"metadata/{BOOK}.xml"


def xlsx(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def xls(rows):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("表")
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(line, column, value)
    book.save(data)
    return data.getvalue()


@pytest.fixture
def package(tmp_path):
    folder = write_book(tmp_path / "source", TEXT, contents=CONTENTS)
    write(folder / "metadata/古籍外字表.xlsx", xlsx([HEADER, ROW]))
    return folder


@pytest.fixture
def clean(package):
    shown = guji.show(package)
    assert shown["findings"] == []
    assert shown["books"][0]["volumes"][0]["leaves"][1]["gaiji"] == ["山下有木"]
    return shown


def edit(path, change):
    write(path, change(path.read_text("utf-8")))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gb18030", "gbk"]
)
def test_encodings_under_a_wrong_declaration(package, clean, encoding):
    for path in [package / XML, *package.rglob("*.txt")]:
        edit(path, lambda text: text.replace("\n", "\r\n").encode(encoding))
    assert guji.show(package) == clean


def test_big5(package, clean):
    edit(package / XML, lambda text: text.replace("册", "&#20876;").encode("big5"))
    edit(package / "object/TXT/0001/0001.txt", lambda _: "[=此葉為空白葉頁=]".encode("big5"))
    for leaf in ("0001/0002B.txt", "0002/0001B.txt"):
        edit(package / "object/TXT" / leaf, lambda text: text.encode("big5"))
    assert guji.show(package) == clean


XML_CHANGES = {
    "no declaration": lambda xml: xml.partition("\n")[2],
    "blank lines first": lambda xml: f"\n\n  {xml}",
    "declared GBK": lambda xml: xml.replace("utf-8", "GBK"),
    "namespace": lambda xml: xml.replace("<book>", '<book xmlns="urn:x">'),
    "prefix": lambda xml: re.sub(r"<(/?)(\w)", r"<\1g:\2", xml).replace(
        "<g:book>", '<g:book xmlns:g="u:">'
    ),
    "upper case": lambda xml: re.sub(
        r"</?\w+|\b(?!version|encoding)\w+=", lambda m: m[0].upper(), xml
    ),
    "spaces": lambda xml: re.sub(r">([^<\n]+)<", r">\n  \1\n<", xml).replace('" v', ' "\n\tv'),
    "bare ampersand": lambda xml: xml.replace("&amp;", "&"),
    "converter": lambda xml: re.sub(r'="(\d)"', r'="\1.0"', xml).replace(
        'Author=""', 'Author="null"'
    ),
    "containers": lambda xml: (
        re.sub(
            r"<(/?)structure",
            r"<\1separateStructure",
            xml.replace("</metadata>", "<relations/></metadata>"),
        )
        .replace("<catalog ", "<catalog><catalogue ")
        .replace("</catalog>", "</catalogue></catalog>")
    ),
    "loose numbers": lambda xml: xml.replace('"0001"', '"１"').replace('"2B"', '"002b"'),
}


@pytest.mark.parametrize("change", XML_CHANGES)
def test_xml(package, clean, change):
    edit(package / XML, XML_CHANGES[change])
    assert guji.show(package) == clean


MOVES = {
    "case": lambda path: path.upper(),
    "unpadded": lambda path: path.replace("/000", "/"),
    "lower-case sides": lambda path: path.lower(),
    "wrapped": lambda path: f"提交/第一批/{BOOK}/{path}",
    "wrapped inside": lambda path: path.replace("object/", "object/object/"),
    "renamed": lambda path: path.replace(f"{BOOK}/", "測試集/"),
    "bare": lambda path: path.replace("object/TXT/", "").replace("metadata/", ""),
    "separate trees": lambda path: (
        f"TXT/{path.replace('object/TXT/', '')}"
        if path.endswith("txt")
        else path.replace(f"{BOOK}/metadata/{BOOK}", f"XML/{BOOK}")
    ),
}


def members(package):
    files = (path for path in package.rglob("*") if path.is_file())
    return {path.relative_to(package.parent).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize("move", MOVES)
def test_folder_arrangements_and_litter(package, clean, tmp_path, move):
    for name, data in members(package).items():
        path = write(tmp_path / "moved" / MOVES[move](name), data)
        for litter in (
            "Thumbs.db",
            ".DS_Store",
            f"._{path.name}",
            f"~${path.name}",
            "__MACOSX/1.txt",
        ):
            write(path.parent / litter, b"\0\5")
    assert guji.show(tmp_path / "moved") == clean


TABLES = {
    "title and empty rows.xlsx": xlsx([["古籍外字表"], [], HEADER, [], ROW, []]),
    "reordered.xlsx": xlsx([HEADER[::-1], ROW[::-1]]),
    "traditional.xlsx": xlsx([["加工記錄標識號", "內部序號", "外字", "描述 ", "位置"], ROW]),
    "numbers.xls": xls([HEADER, [float(BOOK), 1, *ROW[2:]]]),
    "gbk.csv": f"{','.join(HEADER)}\r\n9.99913E+14,{','.join(ROW[1:])}\r\n".encode("gbk"),
    "unicode text.csv": "\n".join("\t".join(row) for row in (["表"], HEADER, ROW)).encode("utf-16"),
}


@pytest.mark.parametrize("table", TABLES)
def test_workbooks(package, clean, table):
    (package / "metadata/古籍外字表.xlsx").unlink()
    write(package / f"metadata/古籍外字表 {table}", TABLES[table])
    assert guji.show(package) == clean


def test_a_parts_identifier_rounded_by_excel_is_settled_by_the_text(tmp_path):
    folder = write_series(
        tmp_path, {"甲": {"0001": {"0002A": "天"}}, "乙": {"0001": {"0002A": "〓"}}}
    )
    write(folder / "metadata/古籍外字表.xlsx", xlsx([HEADER, [float(f"{BOOK}0002"), *ROW[1:]]]))
    parts = guji.show(folder)["books"][1:]
    assert [part["volumes"][0]["leaves"][0]["gaiji"] for part in parts] == [[], ["山下有木"]]


def windows_zip(path, files):
    """Names in GBK with backslashes, and no flag to say so."""

    class Member(zipfile.ZipInfo):
        def _encodeFilenameFlags(self):
            return self.filename.replace("/", "\\").encode("gbk"), 0

    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            archive.writestr(Member(name), data, zipfile.ZIP_DEFLATED)
    return path


def test_a_zip_from_windows(package, clean, tmp_path):
    files = {name.replace(f"{BOOK}/", "參謀/"): data for name, data in members(package).items()}
    assert guji.show(windows_zip(tmp_path / "交付.zip", files)) == clean


def problems(source):
    return sorted(finding["rule"] for finding in guji.show(source)["findings"])


def test_zip_members_stay_inside_and_within_limits(package, tmp_path):
    files = members(package) | {
        f"{BOOK}/object/TXT/0001/../../../../../0009.txt": b"x",
        "/etc/0009.txt": b"x",
        f"{BOOK}/object/TXT/0001/0005.txt": bytes(3 << 20),
        f"{BOOK}/object/PDF/0001/0006.pdf": bytes(40 << 20),
    }
    found = problems(windows_zip(tmp_path / "bad.zip", files))
    assert found == ["file-outside-package"] * 2 + ["file-too-large"] * 2


def test_a_link_cannot_leave_its_package(package, tmp_path):
    secret = write(tmp_path / "private/0001.txt", "機密")
    (package / "object/TXT/0001/0003.txt").symlink_to(secret)
    (package / "object/TXT/0003").symlink_to(secret.parent)
    (package / "object/TXT/loop").symlink_to(package / "object")
    assert problems(package) == ["file-outside-package"] * 2
    assert "機密" not in str(guji.show(package))


def test_two_packages_with_one_identifier(package, clean, cli):
    shutil.copytree(package, package.parent / "再交" / BOOK)
    done = cli("show", package.parent)
    assert done.returncode == 1
    assert f"再交/{BOOK}/{XML}: repeats the identifier {BOOK} of {package / XML}" in done.stderr
    assert guji.show(package.parent)["books"] == clean["books"]
    assert guji.show([package, package]) == clean


@pytest.mark.parametrize(
    ("name", "data", "rule"),
    [
        ("object/TXT/0001/0002B.txt", "雲從龍風從虎".encode()[:-1], "encoding-broken"),
        ("object/TXT/0001/0002B.txt", bytes(range(255)), "encoding-broken"),
        ("object/TXT/0001/0002B.txt", b"\xb4\xf3\xb5\xc0", "encoding-ambiguous"),
        ("object/TXT/0001/2B.txt", "重", "leaf-duplicate"),
        ("object/TXT/0001/封面.txt", "題", "leaf-name-unknown"),
        ("metadata/古籍外字表.xlsx", b"PK\3\4 cut short", "workbook-unreadable"),
        ("metadata/古籍外字表.xlsx", xlsx([HEADER, [*ROW[:4], "0001\\0099A"]]), "gaiji-no-leaf"),
        (XML, b"", "xml-broken"),
    ],
    ids=lambda value: value if isinstance(value, str) and "-" in value else "",
)
def test_what_cannot_be_read_for_sure_is_named(package, name, data, rule):
    write(package / name, data)
    assert problems(package) == [rule]
