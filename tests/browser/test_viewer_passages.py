import json
import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from pages.drawn_site import box
from pages.viewing import centre, drag, expect_leaf


def select_on_scan(page, first, last):
    drag(page, *(centre(page.locator(f'[data-at="{at}"]')) for at in (first, last)))


def copied(page, action):
    page.evaluate("addEventListener('copy', (e) => (window.got = e.clipboardData.getData('text')))")
    action()
    return page.evaluate("got")


@pytest.mark.parametrize(
    ("address", "marks"),
    [
        ("mark=4,2#0002A", ["𠀀如"]),
        ("mark=5,4#0002A", ["如笑，", "夏山"]),
        ("mark=7,3#0002A", ["笑、喜也"]),
        ("mark=18,4#0002A", ["冬山", "如睡"]),
        ("passage=19,3#0002A", ["山", "山一"]),
        ("mark=1,2#0002A", ["一", "春"]),
        ("mark=8,2#0002B", ["入", "〓"]),
        ("mark=99,2#0002A", []),
    ],
)
def test_what_an_address_marks(page, book_url, address, marks):
    page.goto(f"{book_url}0001.html?spread=1&{address}")
    expect(page.locator("mark")).to_have_text(marks)
    expect(page.locator(".text-layer")).to_have_count(2)
    expect(page.locator(".text-layer .hit")).to_have_text(
        list(re.sub("[，、]", "", "".join(marks)))
    )


def test_a_mark_lies_in_its_box_and_stays_with_its_leaf(page, book_url):
    page.goto(book_url + "0001.html?mark=12,1#0002A")
    mark, picture = page.locator(".hit").bounding_box(), page.locator(".scan img").bounding_box()
    left, top, _, bottom = (side / 10_000 for side in box(12))
    assert mark["x"] == pytest.approx(picture["x"] + left * picture["width"], abs=1)
    assert mark["y"] == pytest.approx(picture["y"] + top * picture["height"], abs=1)
    assert mark["height"] == pytest.approx((bottom - top) * picture["height"], abs=1)
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(book_url + "0001.html#0002B")
    page.go_back()
    expect(page.locator("mark")).to_have_text("如")


def test_the_hit_bar_leads_to_the_neighbouring_hits(page, book_url):
    page.goto(f"{book_url}0001.html?mark=2,1&from={quote('q=a&exact=1')}&hit=417&hits=418#0002A")
    bar = page.locator(".hit-bar")
    expect(bar).to_contain_text("418 / 418")
    results = book_url.replace("books/b/", "search.html?q=a&exact=1")
    links = bar.get_by_role("link").evaluate_all("links => links.map((link) => link.href)")
    assert links == [results, f"{results}&open=416"]


def test_text_on_the_scan_is_copied_in_reading_order(page, book_url):
    page.goto(book_url + "0001.html?spread=1#0002A")
    select_on_scan(page, "1,11", "1,5")
    assert copied(page, lambda: page.keyboard.press("Control+c")) == "如笑，（笑、喜也）夏山"
    select_on_scan(page, "1,18", "2,5")
    button = page.locator(".selection-menu").get_by_role("button", name="复制")
    assert copied(page, button.click) == "冬山（山一作嶺）如睡"
    page.route("**/search.html*", lambda route: route.fulfill(body=""))
    page.locator(".selection-menu").get_by_role("button", name="检索").click()
    expect(page).to_have_url(re.compile(f"/search.html\\?q={quote('冬山如睡')}$"))


def test_a_selection_is_cited_with_a_link_that_marks_it(page, book_url):
    page.clock.set_fixed_time("2030-01-02T12:00:00")
    page.goto(book_url + "0001.html?view=text#0002A")
    page.locator('[id="0002B"] b').select_text()
    page.locator(".selection-menu").get_by_role("button", name="引用").click()
    link = "https://example.org/guji/books/b/0001.html?passage=6,2#0002B"
    assert page.locator("[data-form] p").all_text_contents() == [
        "“松風”\n無名氏. 山居錄: 二卷: 卷一 松風[M/OL]. 刻本, 測試圖書館藏, 索书号0101. "
        f"金陵: 聽松堂, 1865(清同治四年): 第1册, 叶2B[2030-01-02]. {link}.",
        "“松風”\n（清）無名氏 撰：《山居錄：二卷》卷一 松風，清同治四年 聽松堂 刻本，"
        f"測試圖書館藏，索书号0101，第1册，叶2B。{link}",
        link,
    ]
    page.get_by_role("button", name="复制 链接").click()
    expect(page.locator(".citation [role=status]")).to_have_text("已复制")
    page.goto(book_url + link.rpartition("/")[2])
    expect(page.locator("mark")).to_have_text("松風")


def test_the_home_and_book_pages_lead_back_to_the_leaf_last_read(page, book_url):
    page.goto(book_url + "0001.html#0003B")
    for start in "index.html", "../../index.html":
        page.goto(book_url + start)
        page.get_by_role("link", name="继续阅读").click()
        expect_leaf(page, "0003B")


def test_bookmarks_are_exported_and_imported(page, book_url, tmp_path):
    page.goto(book_url + "0001.html#0002A")
    page.keyboard.press("b")
    select_on_scan(page, "1,2", "1,3")
    page.locator(".selection-menu").get_by_role("button", name="加书签").click()
    page.get_by_role("button", name="书签", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="导出书签").click()
    exported = json.loads(download.value.path().read_text("utf-8"))
    assert [each["passage"] for each in exported["bookmarks"]] == ["", "2,2"]
    page.get_by_role("button", name="删除书签").first.click()
    page.reload()
    expect(page.locator(".bookmarks li")).to_have_count(1)

    file = tmp_path / "marks.json"
    for text, words, count in [
        ("not JSON", "不是完好的书签文件", 1),
        (json.dumps(exported | {"format": 2}), "较新版本", 1),
        (json.dumps(exported | {"bookmarks": [{"book": 1}]}), "不是完好的书签文件", 1),
        (json.dumps(exported), "已导入 1 个", 2),
    ]:
        file.write_text(text, "utf-8")
        page.locator("[type=file]").set_input_files(file)
        expect(page.locator(".notice")).to_contain_text(words)
        expect(page.locator(".bookmarks li")).to_have_count(count)
    page.locator(".bookmarks a").first.click()
    expect(page.locator("mark")).to_have_text("春山")


def test_bookmarks_of_a_newer_format_are_not_overwritten(page, book_url):
    page.goto(book_url + "0001.html")
    page.keyboard.press("b")
    key = page.evaluate("Object.keys(localStorage).find((key) => key.endsWith(':bookmarks'))")
    page.evaluate("""key => (localStorage[key] = '{"format":2}')""", key)
    page.keyboard.press("b")
    expect(page.locator(".notice")).to_contain_text("书签未能保存")
    assert page.evaluate("key => localStorage[key]", key) == '{"format":2}'
