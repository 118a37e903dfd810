"""Offline copies, and what no kind of output may hold."""

import io
import shutil
import zipfile

import pytest

import guji
from deliveries import BOOK, SAMPLES, tree_bytes, write, write_book, write_series

PLANTS, SERIES = "999913020260901", "999913020260902"


def unzipped(archive, folder):
    shutil.unpack_archive(archive, folder)
    (site,) = folder.iterdir()
    return site


def test_a_pack_works_offline_and_searches_exactly_its_books(tmp_path, cli, page, sample_site):
    archive = tmp_path / "山居 草木.zip"
    assert (
        cli("pack", SAMPLES, "-o", archive, "--book", PLANTS, "--images", "screen").returncode == 0
    )
    assert list(tmp_path.iterdir()) == [archive]
    site = unzipped(archive, tmp_path / "我的 資料")
    assert [path.name for path in (site / "books").iterdir()] == [PLANTS]
    total = guji.search("山", sample_site, books=[PLANTS]).total
    assert 0 < total < guji.search("山", sample_site).total

    failed = []
    page.on("requestfailed", lambda request: failed.append((request.url, request.failure)))
    page.context.set_offline(True)
    page.goto(f"{site.as_uri()}/index.html")
    page.get_by_role("searchbox").fill("山")
    page.keyboard.press("Enter")
    page.wait_for_selector(f"[data-total='{total}']")
    page.locator(".hit").nth(2).click()
    page.wait_for_function("document.querySelector('.scan img')?.naturalWidth > 0")
    assert [pair for pair in failed if "ABORTED" not in pair[1]] == []


def test_a_series_brings_its_parts_and_the_same_books_give_the_same_zip(tmp_path):
    for name in ("one", "other"):
        report = guji.pack(SAMPLES, tmp_path / name / "a.zip", books=[SERIES], images="none")
    assert report.books == 4
    assert tree_bytes(tmp_path / "one") == tree_bytes(tmp_path / "other")
    with zipfile.ZipFile(report.output) as archive:
        assert not [name for name in archive.namelist() if name.endswith(".jpg")]


def test_a_book_that_is_not_there_is_refused(tmp_path):
    source = write_book(tmp_path / "source", {"0001": {"0001": "文"}})
    with pytest.raises(guji.GujiError, match="has the id 42"):
        guji.pack(source, tmp_path / "out/a.zip", books=[BOOK, "42"])
    assert not list((tmp_path / "out").iterdir())


def opened(name, data):
    """The data, with every archive in it unpacked."""
    if not name.endswith((".zip", ".epub")):
        return name.encode() + data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return b"".join(opened(member, archive.read(member)) for member in archive.namelist())


@pytest.mark.parametrize("publish", ["record", "none"])
def test_nothing_withheld_is_left_of_earlier_output(tmp_path, publish):
    source, out = tmp_path / "source", tmp_path / "out"
    parts = {"祕本": {"0001": {"0001": "禁臠之文"}}, "公本": {"0001": {"0001": "公開之文"}}}
    write_series(source, parts)
    shutil.copytree(SAMPLES / PLANTS, source / PLANTS)
    settings = (
        'base_url = "https://example.org/"\ndownloads = ["txt", "tei", "epub", "pdf", "dc"]\n'
    )

    def publish_all():
        guji.build(source, out / "site")
        guji.pack(source, out / "copy.zip")
        for kind in ("txt", "tei", "epub", "dc"):
            guji.export(kind, source, out / "exports")
        everything = b"".join(opened(*file) for file in tree_bytes(out).items())
        words = ("公開之文", "禁臠之文", "祕本", "皆百年物", "0002A.screen.jpg")
        held = [word.encode() in everything for word in words]
        return [
            *held,
            guji.search("禁臠", out / "site").total,
            guji.find("祕本", out / "site").total > 0,
        ]

    write(source / "guji.toml", settings)
    assert all(publish_all())
    guji.export("pdf", source, out / "exports")
    books = "".join(
        f'[[books]]\nid = "{b}"\npublish = "{publish}"\n' for b in (f"{BOOK}0001", PLANTS)
    )
    write(source / "guji.toml", settings + books)
    with pytest.raises(guji.GujiError, match="no book that may be published"):
        guji.export("pdf", source, out / "exports")
    has_record = publish == "record"
    assert publish_all() == [True, False, has_record, False, False, 0, has_record]
    assert not list(out.rglob("*.pdf"))
