"""Steps that the viewer's tests share."""

import re

from playwright.sync_api import expect


def expect_leaf(page, leaf):
    """The address, the text and the field under the book all name this leaf."""
    expect(page).to_have_url(re.compile(f"#{leaf}$"))
    expect(page.locator(f'section.current[id="{leaf}"]')).to_be_attached()
    expect(page.locator(".pager [type=text]")).to_have_value(leaf.lstrip("0"))


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
