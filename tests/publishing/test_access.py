"""No serious axe-core violation on any kind of page."""

import pytest

import guji
from deliveries import REPOSITORY, SAMPLES, write

PLANTS = "books/999913020260901"
# An address, what shows that it is ready, and what to click then.
PAGES = [
    ("index.html", ".card"),
    ("pages/about.html", ".prose"),
    ("titles.html", ".related"),
    ("catalogue.html?class=子部", ".card"),
    ("search.html", "#search-help:visible", "#search-add"),
    ("search.html?q=山", "[data-total]", ".book-bar summary"),
    ("search.html?q=NEAR/5", "#search-error:visible"),
    (f"{PLANTS}/index.html", "[role=treeitem]"),
    (f"{PLANTS}/0001.html#0003A", ".scan img"),
    (f"{PLANTS}/0001.html?view=text#0003A", ".leaves", "[data-action=cite]"),
    ("books/硯譜小識/卷一.html?view=layout", ".layout-sheet svg"),
    ("../report/report.html", ".verdict"),
]
AUDIT = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
  .filter((each) => ["serious", "critical"].includes(each.impact))
  .map((each) => [each.id, each.nodes[0].html, each.nodes[0].failureSummary])"""


@pytest.fixture(scope="module")
def site(tmp_path_factory, cli):
    folder = tmp_path_factory.mktemp("access")
    config = write(folder / "guji.toml", 'downloads = ["txt"]')
    write(folder / "about.md", "# 本館\n\n見[首頁](index.md)。")
    guji.build(SAMPLES, folder / "site", config=config)
    cli("check", SAMPLES / "999913020260901", "--report", folder / "report")
    return folder / "site"


@pytest.mark.parametrize(("width", "scheme"), [(1440, "light"), (390, "dark")])
def test_no_serious_violation(site, page, width, scheme):
    page.set_viewport_size({"width": width, "height": 900})
    page.emulate_media(color_scheme=scheme)
    violations = {}
    for address, ready, *clicks in PAGES:
        page.goto(f"{site.as_uri()}/{address}")
        page.wait_for_selector(ready)
        for selector in clicks:
            page.locator(selector).first.click()
        page.add_script_tag(path=REPOSITORY / "node_modules/axe-core/axe.min.js")
        if found := page.evaluate(AUDIT):
            violations[address] = found
    assert violations == {}
