"""The catalogue page and `guji find`, against a plain pass over the same records."""

import json
import random
import shutil
from collections import Counter
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import guji
from deliveries import BOOK, write_book, write_series
from guji.model.record import Field, Record
from guji.work.cache import cache_folder
from libraries import write_library


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    entries = write_library(folder / "source", 70)
    assert not guji.build(folder / "source", folder / "site").findings
    return folder / "site", entries


def listed(page, facet):
    links = page.locator(f"[data-facet={facet}] a")
    pairs = links.evaluate_all("all => all.map(a => [...a.children].map(e => e.textContent))")
    return {value: int(count) for value, count in pairs}


def found(page, count):
    page.wait_for_selector(f".found[data-books='{count}']")


def test_any_choice_leaves_the_books_and_counts_of_a_plain_pass(library, page):
    site, entries = library
    chance = random.Random(2)
    for _ in range(10):
        one = chance.choice(entries)
        tests = {
            ("class", " ".join(one.path[:2])): lambda e, one=one: e.path[:2] == one.path[:2],
            ("person", one.person): lambda e, one=one: e.person == one.person,
            ("dynasty", one.period): lambda e, one=one: e.period == one.period,
            ("edition", one.edition): lambda e, one=one: e.edition == one.edition,
            ("holder", one.holder): lambda e, one=one: e.holder == one.holder,
            ("from", 1400): lambda e: (e.year or 0) >= 1400,
            ("era", "明"): lambda e: 1368 < (e.year or 0) <= 1644,
            ("q", "会"): lambda e: "會" in e.title,
        }
        chosen = chance.sample(list(tests), 2)
        left = [entry for entry in entries if all(tests[key](entry) for key in chosen)]
        page.goto(f"{site.as_uri()}/catalogue.html?{urlencode(chosen)}")
        found(page, len(left))
        assert listed(page, "person") == Counter(entry.person for entry in left)
        shown = Counter(page.locator(".card h3").all_inner_texts())
        assert shown.total() == min(24, len(left))
        assert shown <= Counter(entry.title for entry in left)


def test_browsing_by_clicks_and_going_back(library, page, open_site):
    site, entries = library
    page.goto(f"{open_site(site)}index.html")
    assert page.locator(".card").count() == 24
    page.get_by_role("link", name="浏览全部 70 部").click()
    found(page, 70)
    assert list(listed(page, "class")) == ["經部", "子部", "集部"]
    assert list(listed(page, "dynasty")) == ["唐", "宋", "明", "清"]
    page.locator("[data-facet=class] a", has_text="經部").click()
    classics = [entry for entry in entries if entry.path[0] == "經部"]
    found(page, len(classics))
    assert listed(page, "class")["易類"] == len(classics)
    columns = page.locator(".timeline a b").all_inner_texts()
    assert sum(map(int, columns)) == sum(bool(entry.year) for entry in classics)
    page.locator(".timeline a").first.click()
    found(page, columns[0])
    page.go_back()
    found(page, len(classics))
    page.get_by_role("link", name="取消 經部").click()
    found(page, 70)
    page.locator(".found select").select_option("date")
    earliest = min((entry for entry in entries if entry.year), key=lambda entry: entry.year)
    expect(page.locator(".card h3").first).to_have_text(earliest.title)
    page.locator(".pages a").last.click()
    expect(page.locator(".card")).to_have_count(70 - 48)


def test_a_series_is_a_facet(tmp_path, page):
    write_series(tmp_path / "source", {"甲集": {"0001": {"0001": "文"}}})
    guji.build(tmp_path / "source", tmp_path / "site", jobs=1)
    page.goto(f"{(tmp_path / 'site').as_uri()}/catalogue.html?series=測試叢書")
    found(page, 1)
    assert page.locator(".card h3").all_inner_texts() == ["甲集"]


@pytest.mark.parametrize(
    ("query", "keep"),
    [
        (
            "creator:甲子 year:[1300 TO 1600]",
            lambda e: e.person == "甲子" and 1300 <= (e.year or 0) <= 1600,
        ),
        ("creator:东苏", lambda e: e.person == "東蘇"),
        ("责任者：東蘇", lambda e: e.person == "東蘇"),
        ("title:会稽", lambda e: "會稽" in e.title),
        ("class:道家類 NOT holder:東館", lambda e: e.path[0] == "子部" and e.holder != "東館"),
        ("kind:book year:>1700", lambda e: (e.year or 0) > 1700),
        ("edition:抄本 OR dynasty:唐", lambda e: e.edition == "抄本" or e.period == "唐"),
    ],
)
def test_find_gives_the_books_of_a_plain_pass(library, query, keep):
    site, entries = library
    expected = [entry.id for entry in entries if keep(entry)]
    assert 0 < len(expected) < len(entries)
    assert sorted(hit.book for hit in guji.find(query, site).hits) == expected
    assert guji.find(query, site, limit=1).total == len(expected)


def test_find_links_an_entry_to_its_leaf_and_is_quiet(library, cli):
    site, entries = library
    words = ("find", "entry:序7號 creator:戊辰", "--site", site, "--format", "json")
    guji.find("序", site)
    done = cli(*words, env={"PYTHONWARNINGS": "error"})
    assert done.stderr == ""
    assert [hit["link"] for hit in json.loads(done.stdout)["hits"]] == [
        f"books/{entries[7].id}/0001.html#0001"
    ]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("creater:甲子", "Did you mean `creator`"),
        ("year:[明 TO 清]", "write a year"),
        ("(山 OR 川", "not closed"),
        ("。", "nothing to look for"),
    ],
)
def test_a_malformed_find_is_explained(library, query, message):
    with pytest.raises(guji.GujiError, match=message):
        guji.find(query, library[0])


def test_find_ranks_titles_first_and_indexes_on_use(tmp_path):
    source, site, text = tmp_path / "source", tmp_path / "site", {"0001": {"0001": "文"}}
    write_book(source, text, title="別集", contents=[(2, "硯譜", "0001", "1")])
    other = write_book(source, text, book="999913020269002", title="硯譜：一卷")
    guji.build(source, site, jobs=1)
    assert not (cache_folder(site) / "find").exists()
    assert [hit.kind for hit in guji.find("砚谱", site).hits] == ["book", "entry"]
    assert guji.find("硯譜：一卷", site).total == 1
    shutil.rmtree(other)
    guji.build(source, site, jobs=1)
    assert [hit.book for hit in guji.find("砚谱", site).hits] == [BOOK]


@pytest.mark.parametrize(
    "written", ["1496", "1,496", "1496.0", "１４９６", "1496-1500", "明弘治九年"]
)
def test_a_year_as_people_write_it(written):
    assert Record((Field("issued", written),)).year == 1496
