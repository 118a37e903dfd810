"""Converting and checking full-size scans, beside command-line tools and decoding alone."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

import imagecodecs
import pikepdf

from benchmarks.checking import first_check
from benchmarks.measure import MEGABYTE, Bench, Row, files_of, fresh, size_of
from guji.work.executor import core_count

_ROUNDS = 3


def _with_tools(output: Path, pdf: Path) -> None:
    stem = output / pdf.stem
    subprocess.run(["pdftoppm", "-r", "400", "-jpeg", "-singlefile", pdf, stem], check=True)
    for size in (2048, 360):  # the heights that guji gives these scans
        command = ["vipsthumbnail", f"{stem}.jpg", "-s", str(size), "-o", f"{stem}.{size}.jpg"]
        subprocess.run(command, check=True)


def _decode(pdf: Path) -> None:
    with pikepdf.open(pdf) as document:
        (scan,) = document.pages[0].Resources.XObject.values()
        imagecodecs.jpeg2k_decode(scan.read_raw_bytes(), numthreads=1)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def fullsize(bench: Bench) -> Iterator[Row]:
    source = bench.packages / "fullsize"
    pdfs, output = sorted(source.rglob("*.pdf")), fresh(bench.work / "tools")
    rounds = []
    with (
        ThreadPoolExecutor(core_count()) as threads,
        ProcessPoolExecutor(core_count()) as processes,
    ):
        list(processes.map(_decode, pdfs[: core_count()]))  # their start is no part of the floor
        for _ in range(_ROUNDS):
            site, cost = bench.cold_build(source, "fullsize")
            floor = _seconds(lambda: list(processes.map(_decode, pdfs)))
            checking = first_check(bench, source).seconds
            tools = _seconds(lambda: list(threads.map(partial(_with_tools, output), pdfs)))
            rounds.append((cost.seconds, floor, checking, tools))
    build, floor, checking, tools = map(median, zip(*rounds, strict=True))
    what, figure = (
        "Cold build of `fullsize`",
        f"{build:.2f} s, {cost.megabytes:.0f} MB of memory, {size_of(site)}",
    )
    yield Row(what, figure, f"pdftoppm and vipsthumbnail: {tools:.2f} s", build / tools, 0.65)
    yield Row(what, f"{build:.2f} s", f"decoding alone: {floor:.2f} s", build / floor, 1.35)
    yield Row("Full check of `fullsize`", f"{checking:.2f} s", "building it", checking / build, 1)
    yield from moved(bench)


def moved(bench: Bench) -> Iterator[Row]:
    """The site and a copy of its sources in another place, with no cache."""
    rounds = []
    for _ in range(_ROUNDS):
        site, cold = bench.cold_build(bench.packages / "fullsize", "fullsize")
        elsewhere = fresh(bench.work / "elsewhere")
        source = shutil.copytree(bench.packages / "fullsize", elsewhere / "sources")
        site = site.rename(elsewhere / "site")
        again = bench.guji("build", source, "-o", site, cache="elsewhere/cache")
        packing = bench.guji("pack", source, "-o", elsewhere / "p.zip", cache="elsewhere/cache")
        rounds.append((cold.seconds, again.seconds, packing.seconds))
    build, rebuild, pack = map(median, zip(*rounds, strict=True))
    beside = f"the cold build: {build:.2f} s"
    what = "Rebuild of `fullsize`, site and sources moved, no cache"
    yield Row(what, f"{rebuild:.2f} s", beside, rebuild / build, 0.25)
    yield Row("Pack of `fullsize` from its site", f"{pack:.2f} s", beside, pack / build)


def profiles(bench: Bench) -> Iterator[Row]:
    source = bench.packages / "fullsize"
    leaves = len(list(source.rglob("*.pdf")))
    for profile, kind in [(p, k) for p in ("full", "screen") for k in ("jpeg", "webp")] + [
        ("none", "jpeg")
    ]:
        site, cost = bench.cold_build(
            source, "profile", "--images", profile, "--image-format", kind
        )
        size = sum(os.path.getsize(path) for path in files_of(site / "books") if "images" in path)
        name = "`none`" if profile == "none" else f"`{profile}`, `{kind}`"
        core_seconds = cost.seconds * core_count() / leaves
        per_leaf = f"{core_seconds:.2f} core-seconds, {size / leaves / MEGABYTE:.2f} MB"
        yield Row(f"Image profile {name}, a leaf", per_leaf)
