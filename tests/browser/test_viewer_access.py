import pytest
from playwright.sync_api import expect

from deliveries import REPOSITORY
from pages.viewing import expect_leaf

AXE = REPOSITORY / "node_modules" / "axe-core" / "axe.min.js"


def violations(page):
    if not page.evaluate("'axe' in window"):
        page.add_script_tag(path=AXE)
    found = page.evaluate("axe.run().then((result) => result.violations)")
    return [(rule["id"], node["html"]) for rule in found for node in rule["nodes"]]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1440), ("dark", 390)])
def test_axe_finds_no_violation(page, book_url, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 900})
    page.goto(book_url + "0001.html?mark=5,4&from=q%3Da&hit=0&hits=2#0002A")
    page.keyboard.press("b")
    assert not violations(page)
    if width < 1000:
        page.keyboard.press("t")
    for tab in page.locator("[data-tab]").all():
        tab.click()
        assert not violations(page)
    for key in "c?":
        page.keyboard.press(key)
        expect(page.get_by_role("dialog")).to_be_visible()
        assert not violations(page)
        page.keyboard.press("Escape")
    for address in "index.html", "../../index.html":
        page.goto(book_url + address, wait_until="networkidle")
        assert not violations(page)


def test_the_skip_link_keeps_the_leaf_and_a_turn_is_announced(page, book_url):
    page.goto(book_url + "0001.html#0002B")
    page.locator(".skip").press("Enter")
    expect(page.locator(".text-view")).to_be_focused()
    expect_leaf(page, "0002B")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".position[role=status]")).to_have_text("叶3A，第 4 叶，共 9 叶")


def test_letter_keys_can_be_switched_off(page, book_url):
    page.goto(book_url + "0001.html#0002A")
    page.keyboard.press("?")
    page.get_by_role("checkbox").uncheck()
    page.reload()
    page.keyboard.press("v")
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(book_url + "0001.html#0002B")
