"""Reading `scans` by machine: its time beside rapidocr alone, its accuracy, and planted errors."""

import random
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from rapidfuzz.distance import Levenshtein

import guji
from benchmarks.measure import Bench, Row, fresh, measure
from guji.model.text import searchable
from guji.variants.table import fold

_PLANTED = 20
# Model-listed: characters that a typist could take for each other.
_LOOK_ALIKES = (
    "日曰 已己 末未 大太 人入 王玉 書畫 今令 本木 傳傅 "
    "卷券 十千 之乏 子于 天夭 周同 宋朱 說設 撰選 義羲"
)

_Swap = Callable[[str], str | None]


def ocr(bench: Bench) -> Iterator[Row]:
    (package,) = (bench.packages / "scans").iterdir()
    source = fresh(bench.work / "ocr-source") / package.name
    shutil.copytree(package, source, ignore=shutil.ignore_patterns("PDF", "TXT"))
    fresh(bench.work / "ocr-cache")
    site = fresh(bench.work / "ocr-site")
    cost = bench.guji("build", source, "-o", site, "--ocr", cache="ocr-cache")
    bare = measure([sys.executable, "-m", "benchmarks.bare_ocr", *source.rglob("*.tif")])
    what, ratio = "Cold build of the TIFFs of `scans` with `--ocr`", cost.seconds / bare.seconds
    yield Row(what, str(cost), f"rapidocr alone: {bare}", ratio, 1.2)

    texts = {path.stem: path.read_text("utf-8-sig") for path in sorted(package.rglob("*.txt"))}
    leaves = guji.show(source, ocr=True)["books"][0]["volumes"][0]["leaves"]
    pairs = [(searchable(texts[leaf["name"]]), searchable(leaf["text"])) for leaf in leaves]
    total = sum(len(wanted) for wanted, _ in pairs)
    for name, level in (("exact", str), ("variants folded", fold)):
        edits = sum(Levenshtein.distance(level(wanted), level(read)) for wanted, read in pairs)
        yield Row(f"Characters right and in order, {name}", f"{1 - edits / total:.1%} of {total:,}")

    chance, alphabet = random.Random(1), searchable("".join(texts.values()))
    swaps: dict[str, _Swap] = {
        "at random": lambda character: chance.choice(alphabet),
        "look-alikes": {pair[0]: pair[1] for pair in _LOOK_ALIKES.split()}.get,
    }
    for name, swap in swaps.items():
        planted = _plant(source, texts, swap, chance)
        offered = _offered(source)
        figure = f"{len(planted & offered)} offered, with {len(offered - planted)} others"
        yield Row(f"{_PLANTED} wrong characters planted, {name}", figure)


def _plant(
    source: Path, texts: dict[str, str], swap: _Swap, chance: random.Random
) -> set[tuple[str, int]]:
    """Write the TXTs with wrong characters. Return their leaves and offsets."""
    changed = {leaf: list(text) for leaf, text in texts.items()}
    places = [(leaf, at) for leaf, text in texts.items() for at in range(len(text))]
    planted: set[tuple[str, int]] = set()
    for leaf, at in chance.sample(places, len(places)):
        right = texts[leaf][at]
        wrong = swap(right)
        if len(planted) < _PLANTED and searchable(right) and wrong and fold(wrong) != fold(right):
            changed[leaf][at] = wrong
            planted.add((leaf, len(searchable(texts[leaf][:at]))))
    folder = fresh(source / "object" / "TXT" / "0001")
    for leaf, characters in changed.items():
        (folder / f"{leaf}.txt").write_text("".join(characters), "utf-8")
    return planted


def _offered(source: Path) -> set[tuple[str, int]]:
    findings = (f for f in guji.check(source, ocr=True).findings if f.rule == "ocr-character")
    return {(f.leaf, int(re.findall(r"\d+", f.message)[0]) - 1) for f in findings}
