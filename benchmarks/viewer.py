"""Turning leaves, beside a bare page that swaps one <img>; and opening the largest tree."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles

import psutil
from playwright.sync_api import Page

from benchmarks.browser import chromium, cold_page
from benchmarks.measure import MEGABYTE, Bench, Row, tree_memory

TURNS = 500
# From the key to the end of the first frame that shows another, decoded picture.
_TURN = """async (turns) => {
  const shown = () => document.querySelector(".scan img");
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const times = [];
  for (let turn = 0; turn < turns; turn++) {
    await new Promise((done) => setTimeout(done, 120));
    const [before, start] = [shown().src, performance.now()];
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
    while (!shown()?.complete || shown().src === before) await frame();
    await shown().decode();
    await frame();
    times.push(performance.now() - start);
  }
  return times;
}"""
_BARE_PAGE = """<p class="scan"><img height="800" src="{first}"><script>
const next = {sources};
onkeydown = () => {{ document.images[0].src = next.shift(); }};
</script>"""
_FILTER = """async () => {
  const box = document.querySelector(".contents input");
  const start = performance.now();
  const rows = () => document.querySelector(".tree").textContent;
  const before = rows();
  box.value = "春";
  box.dispatchEvent(new Event("input", { bubbles: true }));
  while (rows() === before) await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""


def _long_volume(bench: Bench) -> Path:
    """A site with one volume of more leaves than turns, made of links to the full-size scans."""
    source = bench.long_delivery(1, TURNS + 2)
    bench.guji("build", source, "-o", bench.work / "long")
    return bench.work / "long"


def _turn(page: Page, address: str) -> tuple[list[float], list[float]]:
    """The time of each turn, and the browser's memory after each hundred."""
    page.goto(address)
    page.wait_for_selector(".scan img")
    times, memory = [], []
    for _ in range(TURNS // 100):
        times += page.evaluate(_TURN, 100)
        memory.append(
            (tree_memory(psutil.Process()) - psutil.Process().memory_info().rss) / MEGABYTE
        )
    return times, memory


def viewer(bench: Bench) -> Iterator[Row]:
    site = _long_volume(bench)
    first, *rest = (path.as_uri() for path in sorted(site.rglob("*.screen.jpg")))
    bare = bench.work / "bare.html"
    bare.write_text(_BARE_PAGE.format(first=first, sources=rest), "utf-8")
    runs = []
    for address in (next(site.glob("books/*/0001.html")).as_uri(), bare.as_uri()):
        with chromium() as browser, cold_page(browser) as page:
            runs.append(_turn(page, address))
    (times, memory), (peer_times, peer_memory) = runs

    def spread(values: list[float]) -> str:
        return (
            f"median {median(values):.0f} ms, 99th percentile {quantiles(values, n=100)[-1]:.0f} ms"
        )

    def growth(values: list[float]) -> str:
        return ", ".join(f"{value:,.0f}" for value in values) + " MB"

    yield Row(
        "Turning a leaf",
        spread(times),
        f"a bare page: {spread(peer_times)}",
        median(times) / median(peer_times),
    )
    yield Row(
        "Chromium's memory after each 100 turns",
        growth(memory),
        f"a bare page: {growth(peer_memory)}",
    )


def tree(bench: Bench) -> Iterator[Row]:
    trees = bench.built("corpus").glob("books/*/contents.js")
    address = max(trees, key=lambda path: path.stat().st_size).with_name("index.html").as_uri()
    with chromium() as browser, cold_page(browser) as page:
        page.goto(address)
        ready = page.wait_for_function(
            "document.querySelector('[role=treeitem]') && performance.now()"
        )
        figure = f"open in {ready.json_value():.0f} ms, filtered in {page.evaluate(_FILTER):.0f} ms"
        yield Row(
            "The largest tree of contents",
            f"{figure}; longest pause {page.evaluate('longest'):.0f} ms",
        )
