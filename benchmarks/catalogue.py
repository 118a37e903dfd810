"""A catalogue of 10,000 books: its page beside one of 100, and `guji find`."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.browser import chromium, cold_page
from benchmarks.measure import Bench, Row, fresh
from guji.model.classes import class_tree

_CLICK = """async (facet) => {
  const start = performance.now();
  const before = document.querySelector(".chosen").textContent;
  document.querySelector(`[data-facet=${facet}] a:not([aria-current])`).click();
  while (document.querySelector(".chosen").textContent === before)
    await new Promise(requestAnimationFrame);
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}"""


def _records(folder: Path, count: int) -> Path:
    """Seeded nonsense, as a spreadsheet in the relic standard."""
    chance = random.Random(1)
    classes = [f"{division} {name}" for division, own in class_tree().items() for name in own]

    def word(length: int) -> str:
        return "".join(chr(chance.randrange(0x4E00, 0x6000)) for _ in range(length))

    people, holders = [word(3) for _ in range(count // 3)], [word(4) for _ in range(40)]
    with (fresh(folder) / "records.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(
            ["名称", "总登记号", "创作者", "本地分类", "所在位置", "版本类型", "出版时间"]
        )
        for number in range(count):
            chosen = map(chance.choice, (people, classes, holders, ("刻本", "抄本", "活字本")))
            table.writerow(
                [word(6), f"B{number}", *chosen, int(chance.triangular(1000, 1911, 1800))]
            )
    return folder


def _browse(site: Path) -> tuple[float, float]:
    with chromium() as browser, cold_page(browser) as page:
        page.goto(f"{site.as_uri()}/catalogue.html", wait_until="commit")
        ready = page.wait_for_function("document.querySelector('.card') && performance.now()")
        clicks = [page.evaluate(_CLICK, facet) for facet in ("class", "era", "edition")]
        return ready.json_value(), median(clicks)


def catalogue(bench: Bench) -> Iterator[Row]:
    few, _ = bench.cold_build(_records(bench.work / "few-records", 100), "few")
    many, cost = bench.cold_build(_records(bench.work / "many-records", 10_000), "many")
    yield Row("Cold build of 10,000 records", str(cost))
    (opened, chosen), (few_opened, few_chosen) = _browse(many), _browse(few)
    yield Row(
        "The catalogue of 10,000 books",
        f"open in {opened:.0f} ms, narrowed in {chosen:.0f} ms",
        f"of 100: {few_opened:.0f} ms and {few_chosen:.0f} ms",
        opened / few_opened,
    )
    for what, site in (("10,000 records", many), ("`corpus`", bench.built("corpus"))):
        fresh(bench.work / "cache-find")
        first, again = (
            bench.guji("find", "序", "--site", site, cache="cache-find") for _ in range(2)
        )
        figure = f"{again.seconds:.1f} s; the first time {first.seconds:.0f} s"
        yield Row(f"`guji find` in {what}", figure)
