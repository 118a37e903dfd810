"""How soon the preview shows a leaf, and what watching costs."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from watchfiles import watch

from benchmarks.browser import chromium, cold_page
from benchmarks.measure import Bench, Row, fresh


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
    waits = watch(bench.packages / "corpus", rust_timeout=5000, yield_on_timeout=True)
    next(waits)
    start, used = time.perf_counter(), sum(psutil.Process().cpu_times()[:2])
    next(waits)
    share = (sum(psutil.Process().cpu_times()[:2]) - used) / (time.perf_counter() - start)
    yield Row("The preview's watcher, idle on `corpus`", f"{share:.1%} of a core")
