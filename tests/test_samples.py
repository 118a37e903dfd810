"""The samples are sound deliveries, show every convention, and match their manuscripts."""

import re

import pytest

import guji
from deliveries import REPOSITORY
from draw_samples.binding import bind
from draw_samples.catalogue import BOOK, PARTS, SERIES
from draw_samples.ink import find_font
from draw_samples.typeset import BLANK, typeset
from guji.images.decode import decode_scan
from guji.model.book import ScanSource
from guji.model.source import SourceFile
from guji.model.text import as_delivered

CONTENT = REPOSITORY / "content"
SAMPLES = CONTENT / "samples"


@pytest.fixture(scope="module")
def books():
    shown = guji.show(sorted(SAMPLES.glob("9*")))
    assert shown["findings"] == []
    return {book["id"]: book for book in shown["books"]}


def test_small_enough_to_commit():
    assert sum(path.stat().st_size for path in SAMPLES.rglob("*") if path.is_file()) < 5_500_000


def test_the_samples_pass_a_check():
    assert guji.check(SAMPLES, quick=True, jobs=1).verdict == "pass"
    report = guji.check(SAMPLES / SERIES.id, jobs=1)
    assert report.verdict == "pass"
    warnings = {finding.rule for finding in report.findings if finding.severity == "warning"}
    assert warnings == {"pdf-small"}  # to keep the repository small


def test_every_record_says_that_it_is_made_up(books):
    parents = {BOOK.id: None, SERIES.id: None} | {part.id: SERIES.id for part in PARTS}
    assert {key: book["parent"] for key, book in books.items()} == parents
    for book in books.values():
        assert any("均屬虛構" in field["value"] for field in book["record"])


def test_every_contents_entry_names_text_on_its_leaf(books):
    for work in (BOOK, *PARTS):
        book = books[work.id]
        texts = {(v["name"], f["name"]): f["text"] for v in book["volumes"] for f in v["leaves"]}
        assert len(book["contents"]) > 3
        for entry in book["contents"][1:]:
            assert entry["title"] in texts[entry["volume"], entry["leaf"]]


def test_the_conventions_of_a_delivery(books):
    first, second = ({f["name"]: f for f in v["leaves"]} for v in books[BOOK.id]["volumes"])
    assert list(first)[-5:] == ["0005A", "0005B", "0005aA", "0005aB", "0006"]
    assert "[=此处文字模糊=]" in first["0004B"]["text"]
    assert first["0004B"]["gaiji"] == ["⿰木霧：左木右霧"]
    assert second["0003A"]["text"].endswith("（種藕須帶頂芽）")
    assert second["0003B"]["text"].startswith("（橫臥泥中")


def test_every_text_layer_reads_as_its_txt():
    pdfs = sorted(SAMPLES.rglob("*.pdf"))
    assert len(pdfs) == len(list(SAMPLES.rglob("*.txt"))) > 30
    for pdf in pdfs:
        parts = ("TXT" if part == "PDF" else part for part in pdf.relative_to(SAMPLES).parts)
        txt = SAMPLES.joinpath(*parts).with_suffix(".txt").read_text(encoding="utf-8")
        source = ScanSource(SourceFile(str(pdf), pdf.stat().st_size, 0))
        layer = decode_scan(source, picture=False).layer
        hidden = as_delivered(layer.runs if layer else ())
        assert hidden.replace("\n", "") == re.sub(r"\[=.*?=\]|\n", "", txt), pdf


def test_the_samples_are_drawn_from_the_present_manuscripts(books):
    for work in (BOOK, *PARTS):
        for plan, volume in zip(work.volumes, books[work.id]["volumes"], strict=True):
            manuscript = CONTENT / "draw_samples/texts" / plan.manuscript
            halves = typeset(manuscript.read_text(encoding="utf-8"))
            for half, leaf in zip(halves, volume["leaves"][2:], strict=False):
                assert leaf["text"].startswith(half.txt)


@pytest.mark.skipif(not find_font(), reason="no Song typeface is installed")
def test_each_drawn_character_has_ink_in_its_box():
    leaves = bind(find_font(), PARTS[0].volumes[0])
    assert [leaf.name for leaf in leaves if leaf.txt != BLANK] == ["0001", "0002B", "0003A"]
    for picture, characters in (leaf.page for leaf in leaves):
        for character, box in characters:
            assert picture.crop(box).convert("L").getextrema()[0] < 110, character
