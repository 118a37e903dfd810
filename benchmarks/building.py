"""Building the corpus: cold, unchanged, with one leaf changed, and ten times over."""

import filecmp
import os
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks import text_peer
from benchmarks.large import linked_copy
from benchmarks.measure import Bench, Row, files_of, fresh, size_of


def _times(site: Path) -> dict[str, int]:
    return {path: os.stat(path).st_mtime_ns for path in files_of(site) if ".guji" not in path}


def corpus(bench: Bench) -> Iterator[Row]:
    source = bench.packages / "corpus"
    peer_site, peer = text_peer.index(bench)
    site, cold = bench.cold_build(source, "corpus")
    beside = f"Pagefind, indexing only: {peer}, {size_of(peer_site)}"
    figure = f"{cold}, {size_of(site)}"
    yield Row("Cold build of `corpus`", figure, beside, cold.seconds / peer.seconds, 0.15)

    before = _times(site)
    again = median(bench.guji("build", source, "-o", site).seconds for _ in range(3))
    rewritten = len(_times(site).items() - before.items())
    figure = f"{again:.2f} s, {rewritten} files rewritten"
    yield Row("Rebuild, nothing changed", figure, "the cold build", again / cold.seconds, 1 / 8)


def one_leaf(bench: Bench) -> Iterator[Row]:
    source = fresh(bench.work / "edited-source")
    linked_copy(bench.packages / "corpus", source, "9999")
    site, cold = bench.cold_build(source, "edited")
    before = _times(site)
    leaves = sorted(source.glob("*/object/TXT/*/0010A.txt"))
    leaf = next((leaf for leaf in leaves if leaf.parent.name == "0050"), leaves[0])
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
