"""The peer for text: Pagefind, with one page for each half-leaf."""

import gzip
import json
import shutil
import sys
from html import escape
from pathlib import Path

from benchmarks.measure import Bench, Cost, fresh, measure, warm
from benchmarks.plain_text import Place, leaf_texts

# The least a page can do to show the total and the first 20 hits.
_SEARCH_PAGE = """<!DOCTYPE html><html lang="zh"><meta charset="utf-8"><p id="total"></p><ol></ol>
<script type="module">
import { search } from "./pagefind/pagefind.js";
const { results } = await search(new URLSearchParams(location.search).get("q"));
const first = await Promise.all(results.slice(0, 20).map((result) => result.data()));
document.querySelector("ol").innerHTML = first.map((hit) => `<li>${hit.excerpt}`).join("");
window.found = results.map((result) => result.id);
total.textContent = results.length;
total.getBoundingClientRect(); // lays the hits out, as guji's page does before it is done
total.dataset.total = results.length;
</script></html>"""


def index(bench: Bench) -> tuple[Path, Cost]:
    """Only the indexing is timed, not writing the pages it needs."""
    pages = bench.work / "pagefind-pages"
    if not pages.is_dir():
        draft = fresh(bench.work / "pagefind-draft")
        for (book, volume, leaf), text in leaf_texts(bench.packages / "corpus").items():
            (draft / book / volume).mkdir(parents=True, exist_ok=True)
            page = (
                f'<html lang="zh"><meta charset="utf-8"><body><p>{escape(text)}</p></body></html>'
            )
            (draft / book / volume / f"{leaf}.html").write_text(page, "utf-8")
        shutil.move(draft, pages)
    site = fresh(bench.work / "pagefind-site")
    warm(pages)
    cost = measure(
        [sys.executable, "-m", "pagefind", "--site", pages, "--output-path", site / "pagefind"]
    )
    (site / "search.html").write_text(_SEARCH_PAGE, "utf-8")
    return site, cost


def indexed(bench: Bench) -> Path:
    site = bench.work / "pagefind-site"
    return site if (site / "search.html").is_file() else index(bench)[0]


def place_of(site: Path, result: str) -> Place:
    data = gzip.decompress((site / "pagefind/fragment" / f"{result}.pf_fragment").read_bytes())
    book, volume, leaf = json.loads(data[data.index(b"{") :])["url"].strip("/").split("/")
    return book, volume, leaf.removesuffix(".html")
