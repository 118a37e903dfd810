"""The machine's suggestions at the desk, in a browser."""

import subprocess
import sys

from playwright.sync_api import expect

import guji
from deliveries import BOOK, write_book
from planted_readings import reading_of, write_scan

POEM = "關關雎鳩在河之洲窈窕淑女君子好逑參差荇菜左右流之"


def wrong_characters(package):
    findings = guji.check(package, quick=True, jobs=1).findings
    return [finding.message for finding in findings if finding.rule == "review-character"]


def test_a_suggestion_has_its_crop_and_counts_once_it_is_confirmed(page, tmp_path, monkeypatch):
    monkeypatch.setenv("GUJI_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("GUJI_LANGUAGE", "en")
    delivered = POEM.replace("洲", "川").replace("菜", "茶")
    package = write_book(tmp_path / "disk", {"0001": {"0001": delivered}})
    write_scan(package / "object/TIFF/0001/0001.tif", reading_of(POEM))
    command = [sys.executable, "-m", "guji", "review", package, "--ocr", "--no-open", "-j1"]
    expect.set_options(timeout=60_000)
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as desk:
        try:
            page.goto(
                f"{desk.stdout.readline().strip()}#page=leaf&book={BOOK}&volume=0001&leaf=0001"
            )
            offered = page.locator(".finding", has=page.locator(".crop"))
            expect(offered).to_have_count(2)
            page.wait_for_function("() => document.querySelector('.crop').naturalWidth > 30")
            page.fill("#reviewer", "王小明")
            page.click("#proofread")
            expect(page.locator(".proof-text .suggested")).to_have_text(["川", "茶"])
            offered.first.get_by_role("button", name="Confirm").click()
            expect(page.locator(".proof-text .wrong")).to_have_text("川")
            expect(offered.first).to_contain_text("王小明")
            page.click(".proof-text .suggested")
            expect(page.locator(".text-panel input").first).to_have_value("菜")
        finally:
            desk.kill()
    (counted,) = wrong_characters(package)
    assert "川" in counted and "洲" in counted
