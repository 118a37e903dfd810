"""Markup in a source stays text on every page."""

import zipfile
from xml.sax.saxutils import escape

from lxml import etree

import guji
from deliveries import BOOK, write_book

MARKUP = "\"'></script><!--<img id=injected src=x onerror=document.title=1>&amp;]]>"


def test_markup_in_a_record_an_entry_a_volume_name_and_the_text(tmp_path, page):
    volume = "卷'&一"
    folder = write_book(
        tmp_path / "source",
        {"0001": {"0001": f"天下{MARKUP}（{MARKUP}）"}},
        title=f"天下{MARKUP}",
        contents=[(1, "集", "0001", "1"), (2, f"天下{MARKUP}", "0001", "1", MARKUP)],
        record=f"<creator>{escape(MARKUP)}</creator><FDC>{escape(MARKUP)}</FDC>",
    )
    (folder / "object/TXT" / volume).mkdir()
    (folder / "object/TXT" / volume / "0001.txt").write_text("四海", "utf-8")
    guji.build(folder, tmp_path / "site", jobs=1)
    with zipfile.ZipFile(guji.export("epub", folder, tmp_path / "out").files[0]) as epub:
        for name in ("title.xhtml", "text-1.xhtml", "nav.xhtml", "package.opf"):
            assert MARKUP in "".join(etree.fromstring(epub.read(f"book/{name}")).itertext())
    root = (tmp_path / "site").as_uri()
    for address, ready in [
        ("index.html", ".card"),
        ("catalogue.html", ".card"),
        ("titles.html", ".related"),
        (f"books/{BOOK}/index.html", "[role=treeitem]"),
        (f"books/{BOOK}/0001.html", "[role=treeitem]"),
        (f"search.html?q=天下&book={BOOK}", ".sections li"),
    ]:
        page.goto(f"{root}/{address}")
        page.wait_for_selector(ready)
        assert page.locator("#injected").count() == 0
        assert MARKUP in page.locator("main").text_content()
    page.goto(f"{root}/{guji.search('四海', tmp_path / 'site').hits[0].link}")
    assert page.locator("mark").inner_text() == "四海"
