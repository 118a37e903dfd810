import re

import pytest
from playwright.sync_api import expect

import guji
from deliveries import BOOK, write_book

CHAPTERS, POEMS = 600, 20


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("contents")
    contents = [(1, "測試集", "0001", "1A")]
    for chapter in range(CHAPTERS):
        contents.append((2, f"卷{chapter}", "0001", "1A"))
        contents += [(4, f"詩{chapter}之{poem}", "0001", "1A") for poem in range(POEMS)]
    contents.append((4, "會稽懷古", "0001", "1B", "某甲"))
    write_book(folder / "source", {"0001": {"0001A": "山", "0001B": "會稽懷古"}}, contents=contents)
    assert not guji.build(folder / "source", folder / "site").errors
    return folder / "site"


def test_a_large_tree_draws_only_the_rows_in_sight(page, site, open_site):
    page.goto(f"{open_site(site)}books/{BOOK}/index.html")
    page.get_by_role("button", name="展开").click()
    rows = page.get_by_role("treeitem")
    expect(rows.nth(2)).to_contain_text("詩0之0")
    page.get_by_role("tree").evaluate("tree => tree.scrollTo(0, tree.scrollHeight)")
    expect(rows.last).to_contain_text("會稽懷古")
    assert rows.count() < 100
    rows.last.get_by_role("link").click()
    expect(page).to_have_url(re.compile("0001.html#0001B$"))
    expect(page.locator(".tree [aria-current]")).to_contain_text("會稽懷古")
    expect(page.locator(".tree [aria-current]")).to_be_in_viewport()


def test_the_filter_shows_matches_under_their_chapters_in_any_written_form(page, site):
    page.goto(f"{site.as_uri()}/books/{BOOK}/index.html")
    field, names = page.get_by_label("筛选篇名或作者"), page.locator(".tree .name")
    expect(page.get_by_role("tree")).to_be_visible()
    for typed in "会稽怀", "某甲 古":
        field.fill("([")
        expect(names.nth(1)).to_have_text("卷0")
        field.fill(typed)
        expect(names).to_have_text(["測試集", f"卷{CHAPTERS - 1}", "會稽懷古"])
    field.fill("詩")
    expect(page.locator(".tree-status")).to_have_text(f"{CHAPTERS * POEMS} 条相符")
    field.fill("無此篇")
    expect(page.locator(".tree-status")).to_have_text("没有相符的篇名或作者。")


def test_the_tree_works_by_keyboard(page, site):
    page.goto(f"{site.as_uri()}/books/{BOOK}/index.html")
    tree, active = page.get_by_role("tree"), page.locator(".tree .active .name")
    for keys, name in [
        (["ArrowDown", "ArrowRight", "ArrowRight"], "詩0之0"),
        (["ArrowLeft", "ArrowLeft", "ArrowDown"], "卷1"),
        (["End", " ", "End"], "會稽懷古"),
    ]:
        for key in keys:
            tree.press(key)
        expect(active).to_have_text(name)
    tree.press("Enter")
    expect(page).to_have_url(re.compile("#0001B$"))


def test_contents_that_do_not_load_leave_the_pages_own_links(page, site):
    page.route("**/books/*/contents.js", lambda route: route.abort())
    page.goto(f"{site.as_uri()}/books/{BOOK}/index.html")
    expect(page.locator(".tree-status")).to_contain_text("未能载入完整目录")
    expect(page.locator(".tree a")).to_have_count(1 + CHAPTERS)
