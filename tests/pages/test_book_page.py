import pytest
from lxml import html

from guji.library.contents import ENTRIES_IN_PAGE, read_contents, top_entries, write_contents
from guji.library.related import Related, relations
from guji.model.book import Entry
from guji.model.published import BookSummary, ShownLeaf, VolumeSummary
from guji.model.record import Field, Record
from guji.model.settings import Settings
from guji.model.text import Run
from guji.pages.book import write_book
from guji.pages.home import write_home
from guji.pages.record_table import record_sections
from guji.pages.volume import write_volume
from guji.work.writer import Writer

VOLUME = VolumeSummary("0001", "", 1, "0001", "0001")


def book(name, *fields, **rest):
    return BookSummary(name, f"書{name}", Record(fields), **rest)


def link(element, title, target, group=1):
    return Field(element, title, group=group), Field(f"{element}Link", target, group=group)


def parsed(path):
    return html.fromstring(path.read_text("utf-8"))


def test_a_link_in_one_record_shows_in_both_books():
    parts = (*link("sub-series", "甲", "a"), *link("sub-series", "佚", "gone", 2))
    found = relations([book("s", *parts), book("a"), book("b", *link("series", "叢", "s"))])
    assert found["s"] == [
        Related("part", "書a", "a"),
        Related("part", "佚"),
        Related("part", "書b", "b"),
    ]
    assert found["a"] == found["b"] == [Related("series", "書s", "s")]


@pytest.mark.parametrize(
    ("fields", "up", "down"),
    [((), "series", "part"), ((Field("boundDescription", "二種合訂"),), "bound", "bound")],
)
def test_a_parent_is_a_series_unless_its_record_says_bound(fields, up, down):
    found = relations([book("p", *fields), book("a", parent="p")])
    assert found == {"a": [Related(up, "書p", "p")], "p": [Related(down, "書a", "a")]}


def test_a_title_without_a_link_is_not_listed_beside_the_same_book():
    found = relations([book("s"), book("a", Field("series", "書s"), parent="s")])
    assert found["a"] == [Related("series", "書s", "s")]


def test_the_home_page_reaches_every_book_even_in_a_circle_of_series(tmp_path):
    circle = [book("a", *link("series", "", "b")), book("b", *link("series", "", "a"))]
    write_home(Writer(tmp_path), Settings(), [*circle, book("c"), book("d", parent="c")])
    page = parsed(tmp_path / "index.html")
    assert set(page.xpath("//main//section//@href")) == {
        f"books/{name}/index.html" for name in "abcd"
    }
    assert page.xpath("//section[h2/a='書c']//h3/a/text()") == ["書d"]


def test_groups_stay_together_and_unknown_elements_keep_their_tag():
    fields = [
        Field("shelf", "三層"),
        Field("creator", "乙", group=2),
        Field("title", "正", group=1),
        Field("title", "附", group=2),
        Field("creator", "甲", {"period": "宋", "role": "撰"}, group=1),
    ]
    sections = record_sections(Settings(language="en"), Record(tuple(fields)))
    assert [(row.label, *row.values) for _, rows in sections for row in rows] == [
        ("Title", "正"),
        ("Creator", "（宋）甲 撰"),
        ("Title", "附"),
        ("Creator", "乙"),
        ("shelf", "三層"),
    ]


def test_a_page_holds_the_top_levels_that_fit():
    chapter = [Entry(3, "卷"), *[Entry(5, "篇")] * 30]
    assert [depth for depth, _ in top_entries([Entry(1, "書"), *chapter])] == [0, 1] + [2] * 30
    assert len(top_entries([Entry(1, "書"), *chapter * 100])) == 101
    assert len(top_entries([Entry(1, "書"), *[Entry(2, "篇")] * 5000])) == ENTRIES_IN_PAGE


@pytest.mark.parametrize(("volumes", "gaps"), [((VOLUME, VolumeSummary("2", "", 0)), 2), ((), 0)])
def test_an_unlinked_entry_is_a_gap_only_in_a_book_with_leaves(tmp_path, volumes, gaps):
    writer, entries = Writer(tmp_path), [Entry(1, "篇", "某", "0001", "9A")]
    digest = write_contents(writer, "a", entries)
    assert read_contents(tmp_path, "a") == entries
    write_book(writer, Settings(), book("a", volumes=volumes, contents_digest=digest), [])
    assert len(parsed(tmp_path / "books/a/index.html").find_class("missing")) == gaps


def test_source_text_stays_text(tmp_path):
    text = '</script><!--leaves--><x-tag a="'
    writer, volume = Writer(tmp_path), VolumeSummary("0001", text, 1, text, text)
    digest = write_contents(writer, "a", [Entry(1, text, text, "0001", text, True)])
    record = Record((Field("title", text), Field("creator", text), Field(text, text)))
    summary = BookSummary("a", text, record, (volume,), damaged=True, contents_digest=digest)
    write_volume(writer, Settings(), summary, volume, [ShownLeaf(text, (Run(text),), trail=text)])
    write_book(writer, Settings(), summary, [Related("bound", text)])
    write_home(writer, Settings(), [summary])
    for name in ("index.html", "books/a/index.html", "books/a/0001.html"):
        page = parsed(tmp_path / name)
        assert not page.xpath("//x-tag")
        assert text in page.find(".//main").text_content()
    assert page.xpath("//section/@id") == [text]
