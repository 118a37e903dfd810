"""The layout view and the reflowed view in Chromium."""

import random

import pikepdf
import pytest
from lxml import etree

import guji
from deliveries import BOOK, SAMPLES, write_book

SHEET = "books/硯譜小識/卷一.html"
CENTRES = """() => {
  const svg = document.querySelector(".rebuilt svg");
  return [...svg.querySelectorAll("text[data-offset]")].map((text) => {
    const { x, y, width, height } = text.getBoundingClientRect();
    const centre = new DOMPoint(x + width / 2, y + height / 2);
    const on = centre.matrixTransform(svg.getScreenCTM().inverse());
    return [text.firstChild.data, on.x, on.y];
  });
}"""
BOXES = """() => new Volume().leaves.flatMap(leafCharacters)
  .filter((c) => c.offset >= 0).map((c) => {
  const { x, y, width, height } = textRange(c).getBoundingClientRect();
  return { text: c.text, note: c.note, x: x + width / 2, top: y, bottom: y + height };
})"""


def test_every_character_is_centred_in_its_box(sample_site, page, open_site):
    page.goto(f"{open_site(sample_site)}{SHEET}?view=layout#001")
    page.wait_for_selector(".rebuilt svg")
    given = etree.parse(SAMPLES / "硯譜小識/卷一/XML/001.xml").xpath("//char | //blur")
    centres = page.evaluate(CENTRES)
    assert len(centres) == len(given)
    for element in given:
        left, top, right, bottom = map(float, element.get("region").split(","))
        inside = [text for text, x, y in centres if left < x < right and top < y < bottom]
        assert inside == [element.get("ids") or element.text or "〓"]


def test_hits_and_the_pointer_show_in_every_view(sample_site, page):
    (hit,) = guji.search("不宜墨", sample_site).hits
    page.goto(f"{sample_site.as_uri()}/{hit.link.replace('?', '?view=layout&')}")
    for marked in (".rebuilt .hit", ".text-layer .hit", ".leaves mark"):
        page.wait_for_selector(marked)
        assert "".join(page.locator(marked).all_text_contents()) == "不宜墨"
    page.locator(".rebuilt text", has_text="溪").hover()
    assert page.locator(".text-layer .pointed").text_content() == "溪"
    assert page.evaluate("String([...CSS.highlights.get('pointed')][0])") == "溪"


def test_the_layout_lies_over_the_scan_and_prints_a_leaf_to_a_sheet(sample_site, page, tmp_path):
    page.goto(f"{sample_site.as_uri()}/{SHEET}?view=layout#001")
    page.click("[data-action=overlay]")
    page.locator(".layout-tools input").fill("0.3")
    page.wait_for_timeout(200)
    scan, layout = (page.locator(part).bounding_box() for part in (".scan img", ".rebuilt svg"))
    assert layout == pytest.approx(scan, abs=2)
    assert page.locator(".layout-sheet").evaluate("e => getComputedStyle(e).opacity") == "0.3"
    page.evaluate("() => { window.print = () => {} }")
    page.click("[data-action=print]")
    page.wait_for_selector(".print-sheets", state="attached")
    page.pdf(path=tmp_path / "volume.pdf")
    with pikepdf.open(tmp_path / "volume.pdf") as printed:
        assert len(printed.pages) == 3


@pytest.fixture(scope="module")
def annotated(tmp_path_factory):
    rng, root = random.Random(4), tmp_path_factory.mktemp("flow")

    def words(most):
        return "".join(rng.choices("天地玄黃宇宙洪荒", k=rng.randint(1, most)))

    leaves = {
        f"{n:04d}": "".join(f"{words(30)}（{words(90)}）" for _ in range(4)) + "終"
        for n in range(1, 9)
    }
    guji.build(write_book(root / "source", {"0001": leaves}), root / "site", jobs=1)
    return f"{(root / 'site').as_uri()}/books/{BOOK}/0001.html", "".join(leaves.values())


@pytest.mark.parametrize("width", [1440, 390])
def test_notes_are_double_lines_read_right_then_left(annotated, page, width):
    address, source = annotated
    page.goto(address)
    page.set_viewport_size({"width": width, "height": 700})
    page.click("[data-flow=larger]")
    boxes, pane = page.evaluate(BOXES), page.locator(".text-view").bounding_box()
    size = page.locator(".leaves").evaluate("e => parseFloat(getComputedStyle(e).fontSize)")
    assert all(
        pane["y"] <= box["top"] and box["bottom"] <= pane["y"] + pane["height"] for box in boxes
    )

    # Read the page as a reader would: column by column, and in a note the right line first.
    columns = {}
    for box in boxes:
        columns.setdefault(round((boxes[0]["x"] - box["x"]) / (2 * size)), []).append(box)
    read = []
    for _, column in sorted(columns.items()):
        note = []
        for box in [*sorted(column, key=lambda box: box["top"]), {"note": False, "text": ""}]:
            if box["note"]:
                note.append(box)
                continue
            lines = [round(each["x"]) for each in note]
            assert len(set(lines)) == min(len(note), 2)
            assert not note or lines.count(max(lines)) == (len(note) + 1) // 2
            read += [*sorted(note, key=lambda each: (-round(each["x"]), each["top"])), box]
            note = []
    assert "".join(box["text"] for box in read) == source.replace("（", "").replace("）", "")
    feet = [max(box["bottom"] for box in column) for _, column in sorted(columns.items())][:-1]
    assert max(feet) - min(feet) < 1.5 * size  # no column ends short, not even at a leaf's end
    selected = page.evaluate(
        "() => { getSelection().selectAllChildren(part('.leaves')); return String(getSelection()) }"
    )
    assert "".join(filter(str.isalpha, selected)) == "".join(filter(str.isalpha, source))


def test_choices_are_remembered_and_scrolling_turns_the_leaf(annotated, page):
    page.goto(annotated[0])
    page.hover(".text-view")
    page.mouse.wheel(0, 1200)
    page.wait_for_url(lambda url: "#000" in url and not url.endswith("#0001"))
    page.click("[data-flow=notes]")
    assert page.locator(".leaves small:visible").count() == 0
    page.click("[data-flow=horizontal]")
    page.reload()
    assert page.locator(".flow.no-notes:not(.vertical)").count() == 1
    page.goto(f"{annotated[0]}?mark={annotated[1].index('（')},1#0001")
    assert page.locator("small mark").is_visible()


def test_a_leaf_boundary_links_to_the_scan(sample_site, page):
    page.goto(f"{sample_site.as_uri()}/{SHEET}?view=text#001")
    assert page.locator(".leaves img").evaluate(
        "image => image.decode().then(() => image.naturalWidth)"
    )
    page.click(".leaves h2 a[data-leaf='1']")
    assert "002" in page.locator(".scan img").get_attribute("src")
