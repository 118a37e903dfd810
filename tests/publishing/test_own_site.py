"""What a publisher makes of a site: init, Markdown, logo, colours and fonts."""

from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from PIL import Image

import guji
from deliveries import BOOK, SAMPLES, tree_bytes, write, write_book


def test_init_makes_a_site_that_builds_and_never_overwrites(tmp_path, cli):
    home = tmp_path / "新 站"
    assert cli("init", home, "--title", 'A "B" \\ 館', "--language", "en").returncode == 0
    done = cli("build", cwd=home)
    assert (done.returncode, "warning" in done.stderr) == (0, False)
    assert "A &#34;B&#34; \\ 館" in (home / "site/pages/about.html").read_text("utf-8")
    assert guji.search("藏书", home / "site").total == 1
    before = tree_bytes(home / "content")
    assert "exists already" in cli("init", home).stderr
    assert tree_bytes(home / "content") == before


def test_every_key_that_the_starter_suggests_is_real(tmp_path):
    config = guji.init(tmp_path, sources=[write_book(tmp_path / "書", {"0001": {"0001": "文"}})])
    write(config, config.read_text("utf-8").replace("\n# ", "\n"))
    (config.parent / "theme").mkdir()
    Image.new("RGB", (8, 8)).save(config.parent / "logo.png")
    write_font(config.parent / "fonts/rare-characters.ttf", "文")
    write(config.parent / "shuowen.csv", "文,錯畫也\n")
    report = guji.build(config.parent, tmp_path / "site")
    assert [finding.rule.id for finding in report.findings] == ["config-unknown-book"]


@pytest.fixture
def content(tmp_path):
    write_book(tmp_path / "content/books", {"0001": {"0001": "山𠀀水𪚥\ue001"}})
    write(tmp_path / "content/guji.toml", "")
    return tmp_path / "content"


def test_markdown_joins_the_menu_and_introduces_a_book(content, tmp_path, page, open_site):
    site = tmp_path / "site"
    write(
        content / "10-about.md",
        f"# 本館\n\n![](media/圖.png) [例](2-rules.md) [書](books/{BOOK}/index.html)",
    )
    write(content / "2-rules.md", "# 凡例\r\n\r\n正文".encode("gb18030"))
    write(content / "index.md", "**歡迎**")
    write(content / "README.md", "# 內部")
    write(content / f"introductions/{BOOK}.md", "# 解題\n見[本館](10-about.md)。")
    (content / "media").mkdir()
    Image.new("RGB", (7, 5)).save(content / "media/圖.png")
    assert not guji.build(content, site).errors
    page.goto(f"{open_site(site)}index.html")
    assert page.locator(".menu a").all_inner_texts() == ["书目", "检索", "凡例", "本館"]
    assert page.locator(".prose strong").inner_text() == "歡迎"
    page.get_by_role("link", name="本館").click()
    page.wait_for_function("document.querySelector('.prose img')?.naturalWidth === 7")
    page.locator(".prose").get_by_role("link", name="書").click()
    page.locator(".prose").get_by_role("link", name="本館").click()
    page.locator(".prose").get_by_role("link", name="例").click()
    page.wait_for_url("**/pages/rules.html")
    assert page.locator("h1").inner_text() == "凡例"


def test_a_changed_page_is_all_that_is_rebuilt(content, tmp_path):
    site = tmp_path / "site"
    write(content / "about.md", "# 本館\n舊")
    guji.build(content, site)
    write(content / "about.md", "# 本館\n新")
    write(content / "introductions/none.md", "無")
    report = guji.build(content, site)
    assert report.tasks_run == 1
    assert [finding.rule.id for finding in report.findings] == ["content-not-published"]
    assert "新" in (site / "pages/about.html").read_text("utf-8")
    (content / "about.md").unlink()
    guji.build(content, site)
    assert not (site / "pages").exists()


def test_logo_and_colours(content, tmp_path, page):
    Image.new("RGB", (90, 30)).save(content / "館徽.PNG")
    colours = '[colours]\naccent = "#1f4e79"\npaper = "#fff"\n[colours.dark]\npaper = "#000"'
    write(content / "guji.toml", f'logo = "館徽.PNG"\n{colours}')
    guji.build(content, tmp_path / "site")
    page.goto(f"{(tmp_path / 'site').as_uri()}/books/{BOOK}/index.html")
    background = "element => getComputedStyle(element).backgroundColor"
    assert page.locator(".site-title img").evaluate("image => image.naturalWidth") == 90
    assert page.locator(".primary").evaluate(background) == "rgb(31, 78, 121)"
    assert page.locator("body").evaluate(background) == "rgb(255, 255, 255)"
    page.emulate_media(color_scheme="dark")
    assert page.locator("body").evaluate(background) == "rgb(0, 0, 0)"


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ('[colors]\naccent = "#000"', "Did you mean `colours`"),
        ('[colours]\naccent = "red;}"', 'a colour like "#a8321f" for `colours.accent`'),
        ('logo = "none.png"', "none.png does not exist. Correct `logo`"),
        ('fonts = ["guji.toml"]', "cannot use .*guji.toml as a font"),
        ('downloads = ["doc"]', "Use one of: .*txt"),
        ("is_local = true", "unknown key"),
    ],
)
def test_a_wrong_setting_is_explained(content, tmp_path, config, message):
    write(content / "guji.toml", config)
    with pytest.raises(guji.GujiError, match=message):
        guji.build(content, tmp_path / "site")


def write_font(path, characters):
    """Every character is a square, three ems wide."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for point in ((0, 800), (800, 800), (800, 0)):
        pen.lineTo(point)
    pen.closePath()
    names = {ord(character): f"u{ord(character):X}" for character in characters}
    order = [".notdef", *names.values()]
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(order)
    font.setupCharacterMap(names)
    font.setupGlyf(dict.fromkeys(order, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(order, (3000, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Squares", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    path.parent.mkdir(exist_ok=True)
    font.save(path)


def test_fonts_are_cut_to_the_characters_used_and_loaded_by_range(
    content, tmp_path, page, open_site
):
    site = tmp_path / "site"
    write_font(content / "first.ttf", "𠀀𠀁")
    write_font(content / "second.ttf", "𠀀\ue001\ue002測")
    write(content / "guji.toml", 'fonts = ["first.ttf", "second.ttf"]')
    (finding,) = guji.build(content, site).findings
    assert "1, such as 𪚥 U+2A6A5" in finding.detail.en
    uncovered = (site / "static/fonts/uncovered.txt").read_text("utf-8").splitlines()
    assert uncovered[0] == f"U+2A6A5\t𪚥\tbooks/{BOOK}/0001.html"
    assert {"山", "測"} & {row.split("\t")[1] for row in uncovered} == {"山"}
    cut = [list(TTFont(path).getBestCmap()) for path in site.glob("static/fonts/*.woff2")]
    assert sorted(cut) == [[ord("測")], [0xE001], [0x20000]]

    loaded = """async () => {
      document.body.offsetWidth;
      await document.fonts.ready;
      return [...document.fonts].filter((f) => f.status === "loaded")
        .map((f) => f.unicodeRange).sort();
    }"""
    page.goto(f"{open_site(site)}index.html")
    assert page.evaluate(loaded) == ["U+6E2C"]
    page.goto(f"{open_site(site)}books/{BOOK}/0001.html")
    assert page.evaluate(loaded) == ["U+20000", "U+6E2C", "U+E001"]
    guji.build(content, tmp_path / "again")
    assert tree_bytes(tmp_path / "again") == tree_bytes(site)


def test_a_base_template_copied_from_the_first_release_still_works(content, tmp_path, page):
    write(content / "guji.toml", f"theme = '{Path(__file__).with_name('earlier-theme')}'")
    site = tmp_path / "site"
    guji.build(content, site)
    page.goto(f"{site.as_uri()}/catalogue.html")
    page.wait_for_selector("[data-books='1']")
    page.goto(f"{site.as_uri()}/search.html?q=山")
    page.locator(".hit").click()
    page.wait_for_selector(".hit-bar:visible")


def test_the_layout_view_falls_back_on_the_sites_fonts(tmp_path, page):
    write_font(tmp_path / "own.ttf", "端")
    config = write(tmp_path / "guji.toml", 'fonts = ["own.ttf"]')
    guji.build(SAMPLES / "硯譜小識", tmp_path / "site", config=config)
    page.goto(f"{(tmp_path / 'site').as_uri()}/books/硯譜小識/卷一.html?view=layout")
    drawn = page.locator(".layout-sheet text", has_text="端").element_handle()
    is_three_ems = "text => text.getComputedTextLength() > 2.5 * text.getAttribute('font-size')"
    page.wait_for_function(is_three_ems, arg=drawn)
