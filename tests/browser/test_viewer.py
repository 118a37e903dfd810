import re

import pytest
from playwright.sync_api import expect

from pages.drawn_site import FULL_HEIGHT, LONG_VOLUME, TEXTS
from pages.viewing import centre, drag, expect_leaf


def scan(page, leaf):
    return page.get_by_alt_text(f"叶{leaf}书影", exact=True)


def test_from_the_home_page_to_a_scan_beside_its_text(page, open_site, drawn_site):
    page.goto(open_site(drawn_site) + "index.html")
    page.get_by_role("link", name="山居錄").click()
    page.get_by_role("treeitem", name="松風").get_by_role("link").click()
    expect_leaf(page, "0002B")
    expect(scan(page, "2B")).to_be_in_viewport()
    expect(page.locator('[id="0002B"] b')).to_be_in_viewport()
    expect(page.locator(".tree [aria-current]")).to_contain_text("松風")


def test_left_is_onward_through_every_leaf_and_into_the_next_volume(page, book_url):
    page.goto(book_url + "0001.html")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".notice")).to_have_text("已是全书首叶")
    for leaf in list(TEXTS)[1:]:
        page.keyboard.press("ArrowLeft")
        expect_leaf(page, leaf)
    page.go_back()
    expect_leaf(page, "0004A")
    page.keyboard.press("End")
    with page.expect_navigation(url=re.compile("0002.html#0001B")):
        page.keyboard.press("ArrowLeft")
    expect(page.locator(".tree [aria-current]")).to_contain_text("卷二")
    with page.expect_navigation(url=re.compile("0004.html")):  # the third has no leaves
        page.keyboard.press("ArrowLeft")


def test_a_spread_has_a_on_the_right_and_keeps_a_lifted_slip_apart(page, book_url):
    page.goto(book_url + "0001.html?spread=1#0003B")
    assert centre(scan(page, "3A"))[0] > centre(scan(page, "3B"))[0]
    page.keyboard.press("ArrowLeft")
    expect_leaf(page, "0003aA")
    assert centre(scan(page, "3aA"))[0] > centre(scan(page, "3aB"))[0]
    page.keyboard.press("Home")
    expect(page.locator(".scan")).to_have_count(1)


def test_the_address_reopens_the_same_view_and_only_a_turn_adds_history(page, book_url):
    page.goto(book_url + "0001.html#2B")
    expect(scan(page, "2B")).to_be_visible()
    steps = page.evaluate("history.length")
    for key in ["v", "r", "+", "+", "ArrowDown"]:
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile(r"view=scan&rotate=90&zoom=2.25,0.5,0.5\d+#0002B"))
    assert page.evaluate("history.length") == steps
    before = scan(page, "2B").bounding_box()
    assert before["width"] > before["height"]
    page.reload()
    assert scan(page, "2B").bounding_box() == pytest.approx(before, abs=2)
    expect(page.locator(".text-view")).to_be_hidden()


def test_zoom_reaches_the_full_picture_and_a_drag_pans_it(page, book_url):
    page.goto(book_url + "0001.html#0003A")
    expect(scan(page, "3A")).to_be_visible()
    full = page.locator(f'.scan img[src$="-{FULL_HEIGHT}.jpg"]')
    expect(full).to_have_count(0)
    page.keyboard.press("1")
    expect(page).to_have_url(re.compile("zoom="))
    before = full.bounding_box()
    assert before["height"] == pytest.approx(FULL_HEIGHT, abs=1)
    drag(page, (600, 400), (700, 450))
    assert full.bounding_box()["x"] == pytest.approx(before["x"] + 100, abs=1)
    page.keyboard.press("0")
    expect(scan(page, "3A")).to_be_in_viewport(ratio=1)


def test_swipe_and_pinch_on_a_phone(page, book_url):
    page.set_viewport_size({"width": 390, "height": 800})
    session = page.context.new_cdp_session(page)
    session.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 2})

    def touch(start, end):
        for kind, xs in ("touchStart", start), ("touchMove", end), ("touchEnd", []):
            points = [{"x": x, "y": 300, "id": number} for number, x in enumerate(xs)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    page.goto(book_url + "0001.html#0002A")
    expect(page.locator(".side-panel")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    touch([100], [250])
    expect_leaf(page, "0002B")
    touch([250], [100])
    expect_leaf(page, "0002A")
    touch([150, 250], [100, 300])
    expect(page).to_have_url(re.compile("zoom=2,.*#0002A"))


def test_going_to_a_leaf_by_name_thumbnail_slider_and_scrolling(page, book_url):
    page.goto(book_url + "0001.html")
    field = page.locator(".pager [type=text]")
    for typed, leaf in ("２ｂ", "0002B"), ("3a", "0003A"), ("3aB", "0003aB"), ("2", "0002A"):
        field.fill(typed)
        field.press("Enter")
        expect_leaf(page, leaf)
    field.fill("77")
    field.press("Enter")
    expect(page.locator(".notice")).to_have_text("本册没有叶“77”，叶码自 1 至 4B。")
    page.get_by_role("button", name="缩略图").click()
    page.locator(".thumbnails").get_by_role("link", name="3B", exact=True).click()
    expect_leaf(page, "0003B")
    page.get_by_role("slider").click(position={"x": 2, "y": 16})
    expect_leaf(page, "0004B")
    page.locator('[id="0003aA"]').evaluate("leaf => leaf.scrollIntoView()")
    expect_leaf(page, "0003aA")
    expect(scan(page, "3aA")).to_be_visible()


def test_every_gap_has_words(page, book_url):
    page.route("**/0003A-*.jpg", lambda route: route.abort())
    for leaf, words in ("3A", "未能载入"), ("4A", "本叶无书影"), ("4B", "书影文件已损坏"):
        page.goto(f"{book_url}0001.html#{leaf}")
        expect(page.locator(".scan")).to_contain_text(words)
    expect(page.locator("section.current")).to_contain_text("文本文件已损坏")
    expect(page.get_by_role("treeitem", name="亡篇")).to_contain_text("缺此叶")


def test_a_nonsensical_address_opens_the_first_leaf_and_says_so(page, book_url):
    page.goto(book_url + "0001.html?view=x&zoom=9,a&rotate=7&mark=-1,NaN&from=q&hit=x#%E0")
    expect(page.locator(".notice")).to_contain_text("本册没有叶")
    expect(scan(page, "1")).to_be_in_viewport(ratio=1)


def test_the_next_scan_is_ready_before_the_turn_and_old_ones_are_let_go(page, book_url):
    page.add_init_script(
        """const decode = HTMLImageElement.prototype.decode;
        window.asked = new Map();
        HTMLImageElement.prototype.decode = function () {
          asked.set(this, decode.call(this));
          return asked.get(this);
        };"""
    )
    page.goto(book_url + "0004.html")
    waited, most = page.evaluate(
        """async (turns) => {
          let [waited, most] = [0, 0];
          for (let turn = 0; turn < turns; turn++) {
            for (const pause of [0, PRELOAD_DELAY + 1, 0]) {
              await new Promise((resume) => setTimeout(resume, pause));
              await Promise.allSettled(asked.values());
              await new Promise((resume) => setTimeout(resume));
            }
            document.querySelector("[data-action=next]").click();
            if (!document.querySelector(".scan img")?.naturalWidth) waited++;
            for (const image of asked.keys()) if (!image.src) asked.delete(image);
            most = Math.max(most, asked.size);
          }
          return [waited, most];
        }""",
        LONG_VOLUME - 1,
    )
    assert (waited, most <= 4) == (0, True)
    expect_leaf(page, f"{LONG_VOLUME:03d}")


def test_turning_to_and_fro_leaves_no_elements_behind(page, book_url):
    page.goto(book_url + "0001.html#0002A")
    session = page.context.new_cdp_session(page)
    counts = []
    for _ in range(3):
        for key in ["ArrowLeft"] * 5 + ["ArrowRight"] * 5:
            page.keyboard.press(key)
            page.wait_for_function("!!document.querySelector('.scan img')")
        page.wait_for_function("!!document.querySelector('.text-layer')")
        for _ in range(2):
            session.send("HeapProfiler.collectGarbage")
        counts.append(session.send("Memory.getDOMCounters")["nodes"])
    assert counts[2] - counts[1] < 10


def test_the_text_and_contents_are_readable_without_scripts(browser, book_url):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(book_url + "index.html")
        page.get_by_role("link", name="松風").click()
        expect(page.locator('[id="0002B"]')).to_be_in_viewport()
        expect(page.locator(".pager")).to_be_hidden()
        page.get_by_role("link", name="下一册").click()
        expect(page.locator(".leaves")).to_contain_text("卷二")


def test_the_browsers_own_scroll_while_loading_turns_no_leaf(page, book_url):
    page.add_init_script("""addEventListener("DOMContentLoaded", () => {
      const text = document.querySelector(".text-view");
      text.scrollBy(-300, 0);
      text.dispatchEvent(new Event("scroll"));
    })""")
    page.goto(book_url + "0001.html?view=text#0002B")
    expect_leaf(page, "0002B")
