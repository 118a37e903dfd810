"""Inexact quotations: what a hit is, the limits, and how the differences are shown."""

from urllib.parse import quote

import pytest

import guji
from deliveries import write_book
from guji.cli import main

QUOTATION = "學而時習之不亦說乎"
LEAVES = {
    "0001B": "子曰學而時習之不亦悅乎有朋",  # 悅 for 說
    "0002A": "又云學而習之，不亦（樂也）說乎山川",  # lacks 時, and runs over a note
    "0002B": "古者學而時時習之不亦",
    "0003A": "說乎草木學而時習之不亦說乎",
    "0003B": "風雨學而時[=此处文字模糊=]習之不亦說乎",
    "0004A": "甲乙甲乙甲",
    # Two characters added, sparing only the first third of a passage, or only the last.
    "0004B": "口口天地玄黃口宇宙洪口荒日口口口口天地口玄黃口宇宙洪荒日口口",
    "0005A": "口口寒來暑往口秋收冬口藏閏口口口口寒來口暑往口秋收冬藏閏口口" * 30,
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    root = tmp_path_factory.mktemp("fuzzy")
    write_book(root / "source", {"0001": LEAVES})
    assert not guji.build(root / "source", root / "site").findings
    return root / "site"


def test_each_passage_is_one_hit_and_the_closest_come_first(site):
    result = guji.search("學而時習之， 不亦說乎？", site, fuzzy=1, exact=True)
    assert [
        (hit.leaf, [(edit.kind, edit.at, edit.typed, edit.written) for edit in hit.edits])
        for hit in result.hits
    ] == [
        ("0003A", []),
        ("0001B", [("changed", 7, "說", "悅")]),
        ("0002A", [("missing", 2, "時", "")]),
        ("0002B", [("added", 2, "", "時")]),
    ]
    assert result.distances == [1, 3]


def test_a_variant_form_is_an_edit_only_when_variants_are_off(site):
    assert guji.search("学而时习之", site, fuzzy=1).hits[0].distance == 0
    assert guji.search("学而時習之", site, fuzzy=1, exact=True).hits[0].distance == 1


def test_a_passage_ends_at_a_break(site):
    hits = [hit for hit in guji.search(QUOTATION, site, fuzzy=3).hits if hit.leaf == "0003B"]
    assert [(hit.match, hit.distance) for hit in hits] == [("習之不亦說乎", 3)]


def test_exact_occurrences_are_all_hits_even_if_they_overlap(site):
    assert guji.search("甲乙甲", site, fuzzy=1).distances == [2, 0]


def test_the_longest_hits_are_found_whether_a_passage_is_rare_or_common(site, page):
    """The page reads the text around a rare one, and works from lists for a common one."""
    for query, total in (("天地玄黃宇宙洪荒日", 2), ("寒來暑往秋收冬藏閏", 60)):
        hits = guji.search(query, site, fuzzy=2).hits
        assert [hit.match.replace("口", "") for hit in hits] == [query] * total
        page.goto(f"{site.as_uri()}/search.html?q={query}&fuzzy=2")
        assert page.locator("[data-total]").get_attribute("data-total") == str(total)


@pytest.mark.parametrize(
    ("query", "options", "explanation"),
    [
        ("天下", {"fuzzy": 1}, "at least 3 characters"),
        ("學而時習之", {"fuzzy": 3}, "two for each edit"),
        (QUOTATION * 3, {"fuzzy": 11}, "from 0 to 10"),
        (QUOTATION, {"fuzzy": -1}, "from 0 to 10"),
        ("學而 OR 時習", {"fuzzy": 1}, "one passage"),
        (QUOTATION, {"fuzzy": 1, "without": ["學"]}, "--without cannot"),
    ],
)
def test_a_query_beyond_the_limits_is_explained(site, query, options, explanation):
    with pytest.raises(guji.GujiError, match=explanation):
        guji.search(query, site, **options)


def test_the_command_line_marks_differences_and_offers_fuzzy(site, capsys):
    main(["search", QUOTATION, "--site", str(site), "--fuzzy", "1", "--exact"])
    printed = capsys.readouterr().out
    assert "Total: 4 (1 at distance 0, 3 at distance 1)" in printed
    for marked in ("不亦[說→悅]乎】", "【學而[時→]習之", "【學而[→時]時習"):
        assert marked in printed
    main(["search", "學而常習之", "--site", str(site)])
    assert "--fuzzy 1" in capsys.readouterr().err


def test_no_hits_lead_to_similar_passages_with_their_differences(site, page, open_site):
    page.goto(f"{open_site(site)}search.html?q={quote('學而時習之不亦樂乎')}")
    page.wait_for_selector("[data-total='0']")
    page.click("#search-similar")
    page.wait_for_selector("[data-total='4']")
    assert page.url.endswith("&fuzzy=2")
    assert page.locator(".hit ins.changed").all_inner_texts() == ["悅", "說", "說", "說"]
    assert page.locator(".hit ins.added").all_inner_texts() == ["時"]
    assert page.locator(".hit del").all_inner_texts() == ["時"]
    page.select_option("#search-fuzzy", "1")
    page.wait_for_selector("[data-total='2']")
    page.fill("#search-query", "有朋")  # too short to be fuzzy
    page.keyboard.press("Enter")
    page.wait_for_selector("[data-total='1']")
    assert "fuzzy=" not in page.url
    assert page.locator("#search-fuzzy").count() == 0


def test_a_condition_ends_a_fuzzy_search(site, page):
    """Otherwise its term would run on from the passage."""
    page.goto(f"{site.as_uri()}/search.html?q=學而時&fuzzy=1")
    page.click("#search-add")
    page.fill("#search-conditions [type=text]", "有朋")
    page.keyboard.press("Enter")
    page.wait_for_selector("[data-total='2']")
    assert "fuzzy=" not in page.url


def test_the_download_is_the_command_lines(site, page, capsys):
    page.goto(f"{site.as_uri()}/search.html?q={QUOTATION}&fuzzy=3")
    with page.expect_download() as download:
        page.click("#search-csv")
    saved = download.value.path().read_bytes().decode().replace(f"{site.as_uri()}/", "")
    main(["search", QUOTATION, "--site", str(site), "--fuzzy", "3", "--format", "csv"])
    assert saved == capsys.readouterr().out
    assert '"[學→][而→][時→]習之不亦說乎"' in saved
