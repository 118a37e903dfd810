"""Building the corpus: cold, unchanged, with one leaf changed, and ten times over."""

import filecmp
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks import text_peer
from benchmarks.browser import answer, chromium, cold_page
from benchmarks.measure import Bench, Row, files_of, fresh, size_of
from benchmarks.plain_text import PlainText
from benchmarks.stopwatch import Stopwatch


def _times(site: Path) -> dict[str, int]:
    return {path: os.stat(path).st_mtime_ns for path in files_of(site) if ".guji" not in path}


def corpus(bench: Bench) -> Iterator[Row]:
    source = bench.packages / "corpus"
    peer_site, peer = text_peer.index(bench)
    site, cold = bench.cold_build(source, "corpus")
    beside = f"Pagefind, indexing only: {peer}, {size_of(peer_site)}"
    figure = f"{cold}, {size_of(site)}"
    yield Row("Cold build of `corpus`", figure, beside, cold.seconds / peer.seconds, 1 / 4)

    before = _times(site)
    again = median(bench.guji("build", source, "-o", site).seconds for _ in range(3))
    rewritten = len(_times(site).items() - before.items())
    figure = f"{again:.2f} s, {rewritten} files rewritten"
    yield Row("Rebuild, nothing changed", figure, "the cold build", again / cold.seconds, 1 / 8)


def _linked_copy(source: Path, target: Path, institution: str) -> None:
    """The packages under another institution's code. TXT files are hard links."""
    for path in files_of(source):
        copy = target / os.path.relpath(path, source).replace("999913", f"{institution}13")
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.endswith(".xml"):
            copy.write_bytes(
                Path(path).read_bytes().replace(b"999913", f"{institution}13".encode())
            )
        else:
            os.link(path, copy)


def one_leaf(bench: Bench) -> Iterator[Row]:
    source = fresh(bench.work / "edited-source")
    _linked_copy(bench.packages / "corpus", source, "9999")
    site, cold = bench.cold_build(source, "edited")
    before = _times(site)
    leaf = sorted(source.glob("*/object/TXT/0050/0010A.txt"))[0]
    text = leaf.read_text("utf-8")
    leaf.unlink()  # it is a link to the original
    leaf.write_text(f"天下{text}", "utf-8")
    cost = bench.guji("build", source, "-o", site)
    changed = [path for path, _ in _times(site).items() - before.items()]
    pages = sum(f"{os.sep}books{os.sep}" in path for path in changed)
    clean, _ = bench.cold_build(source, "edited-clean")
    names = {os.path.relpath(path, root) for root in (site, clean) for path in files_of(root)}
    same = len(filecmp.cmpfiles(site, clean, names, shallow=False)[0]) == len(names)
    figure = (
        f"{cost.seconds:.2f} s; rewrote {pages} page and {len(changed) - pages} index files; "
        f"{'the same bytes as' if same else 'DIFFERS from'} a clean build"
    )
    yield Row("Rebuild, one TXT changed", figure, "the cold build", cost.seconds / cold.seconds)


def tenfold(bench: Bench) -> Iterator[Row]:
    source = bench.work / "tenfold-source"
    if not source.is_dir():
        draft = fresh(bench.work / "tenfold-draft")
        for copy in range(10):
            _linked_copy(bench.packages / "corpus", draft, f"999{copy}")
        shutil.move(draft, source)
    _, once = bench.cold_build(bench.packages / "corpus", "corpus")
    site, cost = bench.cold_build(source, "tenfold")
    figure = f"{cost.seconds:.1f} s, {size_of(site)}"
    yield Row(
        "Ten times `corpus`: time",
        figure,
        f"once: {once.seconds:.1f} s",
        cost.seconds / once.seconds,
        11,
    )
    figure, beside = f"{cost.megabytes:.0f} MB", f"once: {once.megabytes:.0f} MB"
    yield Row("Ten times `corpus`: memory", figure, beside, cost.megabytes / once.megabytes, 1.5)
    address = f"{site.as_uri()}/search.html?q="
    phrases = PlainText(bench.packages / "corpus").random_phrases(15)
    with Stopwatch() as watch:
        times = [watch.answer(address + phrase).milliseconds for phrase in phrases]
    with chromium() as browser:
        yield Row(
            "Ten times `corpus`: a phrase",
            f"median {median(times):.0f} ms, at most {max(times):.0f} ms",
        )
        with cold_page(browser) as page:
            milliseconds, total = answer(page, f"{address}之&exact=1")
            busy = page.evaluate("longest")
        yield Row(
            "Ten times `corpus`: 之",
            f"{total:,} hits in {milliseconds:.0f} ms; longest pause {busy:.0f} ms",
        )
