"""Windows' paths and open files, simulated. `tasks.py wine` tries them on a Windows Python."""

import os
from pathlib import Path

import pytest

import guji
from deliveries import BOOK, tree_bytes, write, write_book
from guji.cli import main
from guji.paths import extended, folder_name, plain_path
from guji.work import open_files
from guji.work.executor import InThisProcess

TEXT = {"0001": {"0001": "祕藏之文"}}


@pytest.mark.parametrize(
    ("path", "long"),
    [
        (r"D:\古籍\舊\..\0001/0002A.pdf", r"\\?\D:\古籍\0001\0002A.pdf"),
        (r"\\server\share\古籍", r"\\?\UNC\server\share\古籍"),
    ],
)
def test_a_long_path_has_the_form_that_windows_documents(path, long):
    assert extended(path) == extended(long) == long
    assert extended(plain_path(long)) == long and "?" not in plain_path(long)


def test_a_root_has_a_name():
    assert folder_name(os.path.abspath(os.sep)).strip()


@pytest.fixture
def held(monkeypatch):
    """The names of files that cannot be moved, replaced, rewritten or deleted."""
    names = set()

    def refusing(function):
        def refuse_or_call(*arguments, **options):
            if any(isinstance(path, Path) and path.name in names for path in arguments):
                raise PermissionError(13, "Access is denied")
            return function(*arguments, **options)

        return refuse_or_call

    for name in ("os.replace", "shutil.copyfile", "pathlib.Path.unlink"):
        module, _, attribute = name.rpartition(".")
        owner = Path if module == "pathlib.Path" else __import__(module)
        monkeypatch.setattr(owner, attribute, refusing(getattr(owner, attribute)))
    monkeypatch.setattr(open_files, "is_in_use", lambda error: isinstance(error, PermissionError))
    monkeypatch.setattr(open_files, "_WAITS", ())
    monkeypatch.setattr("guji.work.executor.LocalExecutor", lambda slots: InThisProcess())
    return names


def test_an_open_list_costs_neither_the_verdict_nor_the_earlier_report(tmp_path, held, capsys):
    source, report = write_book(tmp_path / "in", TEXT), tmp_path / "report"
    guji.check(source, quick=True, report=report)
    before = tree_bytes(report)
    write(source / "stray.doc", "")
    held.add("findings.xlsx")
    assert main(["check", str(source), "--quick", "--report", str(report)]) == 2
    printed = capsys.readouterr()
    assert "Verdict: rework" in printed.out
    assert "findings.xlsx is open in another program" in printed.err
    assert tree_bytes(report) == before


def test_an_open_page_costs_only_itself_and_keeps_no_withheld_text(tmp_path, held):
    source, site = tmp_path / "in", tmp_path / "site"
    guji.build(write_book(source, TEXT), site)
    write_book(source, TEXT, title="新題", record="<rights>非公開</rights>")
    held.update(("titles.html", "0001.html"))
    errors = guji.build(source / BOOK, site).errors
    assert {(f.rule.id, Path(f.path).name) for f in errors} == {
        ("site-file-in-use", name) for name in held
    }
    assert "新題" in (site / "index.html").read_text("utf-8")
    assert not any("祕藏".encode() in data for data in tree_bytes(site).values())
    held.clear()
    guji.build(source / BOOK, site)
    guji.build(source / BOOK, tmp_path / "clean")
    assert tree_bytes(site) == tree_bytes(tmp_path / "clean")
