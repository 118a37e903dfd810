"""A reader's main paths through the samples, in each browser that GUJI_BROWSERS names."""

import json
import os
import platform
import random
import shutil
import sys
from urllib.parse import quote, urlsplit

import pytest
from PIL import Image

import guji
from browser.engines import ENGINES
from deliveries import write, write_book

BOOK = "books/999913020260901"
LAYOUT_VOLUME = quote("books/硯譜小識/卷一.html")
SCAN_IS_ON_SCREEN = """$$('.scan img').some((image) => {
  const { top, bottom, left, right, height } = image.getBoundingClientRect();
  const isInside = top >= 0 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
  return image.naturalWidth > 0 && isInside && height > innerHeight / 3;
})"""


@pytest.fixture(scope="module", params=os.environ.get("GUJI_BROWSERS", "chrome86").split())
def engine(request, tmp_path_factory):
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        pytest.skip("these browsers are fetched for Linux on x86-64 only")
    with ENGINES[request.param](str(tmp_path_factory.mktemp("profile"))) as tab:
        yield tab


@pytest.fixture
def tab(engine):
    engine.resize(1440, 900)
    return engine


@pytest.fixture
def copy(sample_site, tmp_path):
    """The address of an offline copy that has stored nothing yet."""
    shutil.copytree(sample_site, tmp_path / "copy", copy_function=os.link)
    return f"{(tmp_path / 'copy').as_uri()}/"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """What the samples lack: two editions, a fold-out and a dictionary."""
    content = tmp_path_factory.mktemp("library") / "content"
    text = "".join(random.Random(1).choices([chr(code) for code in range(0x5000, 0x5400)], k=600))
    for book, middle in ("a", "漢書曰天下"), ("b", "漢書云天下"):
        leaves = {"0001": text[:300] + middle + text[300:], "0002": "圖"}
        package = write_book(content, {"0001": leaves}, book=book)
    (scans := package / "object/TIFF/0001").mkdir(parents=True)
    Image.new("L", (20_000, 200), 200).save(scans / "0002.tif")
    write(content / "字書.csv", "漢,漾也。\n")
    write(content / "guji.toml", 'dictionaries = ["字書.csv"]')
    guji.build(content, content.with_name("site"), jobs=1)
    return f"{content.with_name('site').as_uri()}/"


def box(tab, selector):
    return tab.wait(f"$({selector!r}).getBoundingClientRect().toJSON()")


def test_from_the_home_page_to_a_leaf(tab, sample_site, open_site):
    tab.open(open_site(sample_site) + "index.html")
    assert box(tab, ".old-browser")["height"] == 0
    assert "Noto Serif" in tab.evaluate("getComputedStyle(document.body).fontFamily")
    tab.click(f".card a[href^='{BOOK}']")
    tab.wait("$('.tree[role]').textContent.includes('菖蒲')")
    tab.click(".actions .primary")
    tab.wait(SCAN_IS_ON_SCREEN)
    first = tab.evaluate("$('.scan img').src")
    tab.press("ArrowLeft")
    tab.wait(f"location.hash === '#0002A' && $('.scan img').src !== {first!r}")
    tab.wait(SCAN_IS_ON_SCREEN)
    assert box(tab, ".pager")["bottom"] == pytest.approx(tab.evaluate("innerHeight"), abs=1)


def test_the_scan_fits_a_phone(tab, copy):
    tab.resize(390, 800)
    tab.open(f"{copy}{BOOK}/0001.html#0003B")
    tab.wait(SCAN_IS_ON_SCREEN)
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_hit_is_marked_in_the_text_and_on_the_scan(tab, sample_site, open_site):
    tab.open(f"{open_site(sample_site)}search.html?q={quote('菖蒲')}&exact=1")
    total = guji.search("菖蒲", sample_site, exact=True).total
    assert tab.wait("$('[data-total]').dataset.total") == str(total)
    tab.click("a.hit")
    assert tab.wait("$('.leaves mark').textContent") == "菖蒲"
    mark, scan = box(tab, ".text-layer .hit"), box(tab, ".scan img")
    assert scan["top"] < mark["top"] < mark["bottom"] < scan["bottom"]
    assert scan["height"] / 50 < mark["height"] < scan["height"] / 10


def test_the_catalogue_is_filtered(tab, copy):
    tab.open(f"{copy}catalogue.html?q={quote('草木记')}")
    assert tab.wait("$('.found').dataset.books") == "1"


def test_vertical_text_has_notes_in_double_lines(tab, copy):
    tab.open(f"{copy}{BOOK}/0001.html?view=text#0003B")
    note, text = box(tab, ".pair"), box(tab, ".text-view")
    assert text["top"] < note["top"] < note["bottom"] < text["bottom"]
    assert 0 < box(tab, "[id='0003B'] h2")["left"] < text["right"]


def test_the_layout_view_is_drawn(tab, copy):
    tab.open(f"{copy}{LAYOUT_VOLUME}?view=layout")
    assert box(tab, ".rebuilt svg")["height"] > 200


def test_a_selection_is_cited_on_a_phone(tab, copy):
    tab.resize(390, 800)
    tab.open(f"{copy}{BOOK}/0002.html#0003B")
    tab.wait(SCAN_IS_ON_SCREEN)
    tab.evaluate("getSelection().selectAllChildren($('[id=\"0003B\"] b'))")
    tab.wait("!$('.selection-menu').hidden")
    tab.click("[data-selection=cite]")
    assert tab.wait("$('.citation[open] [data-form=plain] p').textContent").startswith("“菖蒲”")
    assert (
        0
        < box(tab, ".citation")["left"]
        < box(tab, ".citation")["right"]
        < tab.evaluate("innerWidth")
    )


def test_bookmarks_position_and_choices_reach_the_other_pages(tab, copy):
    tab.open(f"{copy}{BOOK}/0001.html?view=text#0003B")
    tab.wait("$('.text-view.vertical') !== null")
    tab.click("[data-flow=horizontal]")
    tab.press("b")
    tab.open(f"{copy}index.html")
    assert tab.wait("$('.recent a').href").endswith("0001.html#0003B")
    tab.open(f"{copy}{BOOK}/0002.html?view=text")
    tab.wait("$('.text-view.flow:not(.vertical)') !== null")
    tab.click("[data-tab=bookmarks]")
    assert tab.wait("$('.bookmarks li a').href").endswith("0001.html#0003B")


def test_what_an_earlier_version_stored_opens_whole(tab, copy):
    prefix = f"guji:{urlsplit(copy).path}:"

    def store(name, value):
        entry = json.dumps({"format": 1, "value": value})
        tab.evaluate(f"localStorage.setItem({prefix + name!r}, {entry!r})")

    def open_bookmarks(volume):
        tab.open(f"{copy}{BOOK}/{volume}.html?view=text")
        tab.wait("$('.text-view.flow') !== null")
        tab.click("[data-tab=bookmarks]")
        return sorted(tab.evaluate("$$('.bookmarks li small').map((each) => each.textContent)"))

    place = {"book": BOOK[6:], "leaf": "0003B", "title": "書", "label": "", "passage": ""}
    stored = f"JSON.parse(localStorage.getItem({prefix + 'bookmarks'!r}))?.value"
    for volume in "0001", "0002":
        open_bookmarks(volume)
        earlier = tab.evaluate(stored) or []
        store("bookmarks", [*earlier, place | {"volume": volume, "excerpt": volume}])
    store("flow", {"vertical": False, "notes": True, "size": 35})
    open_bookmarks("0002")
    assert open_bookmarks("0001") == ["0001", "0002"]
    assert tab.evaluate("getComputedStyle($('.leaves')).fontSize") == "35px"
    tab.click(".bookmarks li button")
    tab.click(".bookmarks li button")
    assert open_bookmarks("0002") == open_bookmarks("0001") == []


def test_a_quotation_is_traced_and_two_editions_are_compared(tab, library):
    tab.open(f"{library}search.html?q={quote('漢書曰天下')}&fuzzy=1")
    assert tab.wait("$('[data-total]').dataset.total") == "2"
    tab.click("a.hit")
    tab.click(".other-editions a[href*='collate.html']")
    assert tab.wait("$$('[data-difference]').map((each) => each.textContent).join()") == "曰,云"
    tab.click("[data-step='1']")
    assert "曰" in tab.wait("$('#collation-remark').textContent")
    assert box(tab, ".stepper")["bottom"] <= tab.evaluate("innerHeight")


def test_a_fold_out_is_shown_in_tiles(tab, library):
    tab.open(f"{library}books/b/0001.html?view=scan&zoom=20,0.5,0.5#0002")
    tab.wait("""$$('.tiles img').some((tile) => {
      const { top, bottom, left, right } = tile.getBoundingClientRect();
      const isOnScreen = top < innerHeight && bottom > 0 && left < innerWidth && right > 0;
      return tile.naturalWidth > 0 && isOnScreen && right - left > 100;
    })""")


def test_a_typed_place_is_read_in_simplified_characters_and_looked_up(tab, library):
    tab.open(f"{library}index.html")
    tab.evaluate("$('.search-box input').value = 'a 册1 叶1'")
    tab.click(".search-box button")
    tab.wait("$('section.current').id === '0001'")
    tab.press("s")
    tab.wait("$('.leaves').textContent.includes('汉书曰')")
    tab.evaluate("location.search = '?mark=300,1'")
    assert tab.wait("$('.leaves[lang=zh-Hans] mark').textContent") == "汉"
    tab.evaluate("getSelection().selectAllChildren($('mark'))")
    tab.wait("/漢hàn.*本库 2 处.*漾也/.test($('.character-card').textContent)")
    assert box(tab, ".character-card")["bottom"] <= tab.evaluate("innerHeight")
