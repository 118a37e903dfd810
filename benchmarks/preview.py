"""How soon the preview shows a leaf, and what watching costs."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.browser import chromium, cold_page
from benchmarks.measure import Bench, Row, fresh
from guji.preview.watching import changes


@contextmanager
def _serving(bench: Bench, source: Path) -> Iterator[str]:
    env = os.environ | {"GUJI_CACHE_DIR": str(fresh(bench.work / "preview-cache"))}
    command = [sys.executable, "-m", "guji", "serve", str(source), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=env) as server:
        yield server.stdout.readline().split()[1]
        server.terminate()


def preview(bench: Bench) -> Iterator[Row]:
    source = bench.long_delivery(50, 200)
    with chromium() as browser, cold_page(browser) as page:
        start = time.perf_counter()
        with _serving(bench, source) as address:
            page.goto(
                f"{address}books/{next(source.iterdir()).name}/0001.html", wait_until="commit"
            )
            page.wait_for_selector(".scan img")
            yield Row(
                "Preview of 10,000 leaves: first scan", f"{time.perf_counter() - start:.1f} s"
            )
    yield Row("The preview's watcher, idle on `corpus`", f"{_watching(bench):.1%} of a core")


def _watching(bench: Bench) -> float:
    """Over a minute, which takes in the surveys that stand in for a network drive's events."""
    stop = threading.Event()
    threading.Timer(60, stop.set).start()
    start, used = time.perf_counter(), time.process_time()
    for _ in changes([bench.packages / "corpus"], stop):
        pass
    return (time.process_time() - used) / (time.perf_counter() - start)
