"""Timing a command with the memory of all its processes, and what a benchmark reports."""

import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle, product
from pathlib import Path
from typing import NamedTuple

import psutil

MEGABYTE = 1e6


class Row(NamedTuple):
    what: str
    figure: str
    beside: str = ""
    ratio: float | None = None
    most: float | None = None  # the ratio's target


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of all its processes together

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB of memory"


@dataclass
class Bench:
    packages: Path
    work: Path

    def guji(self, *words: object, cache: str = "cache") -> Cost:
        os.environ["GUJI_CACHE_DIR"] = str(self.work / cache)
        return measure([sys.executable, "-m", "guji", *words], allowed=(0, 1))

    def cold_build(self, source: Path, name: str, *flags: str) -> tuple[Path, Cost]:
        """From nothing, but with the sources in the system's cache, as they are for every peer."""
        site = fresh(self.work / name)
        warm(source)
        return site, self.guji("build", source, "-o", site, *flags)

    def built(self, name: str) -> Path:
        """The site of one set of packages, brought up to date."""
        self.guji("build", self.packages / name, "-o", self.work / name)
        return self.work / name

    def long_delivery(self, volumes: int, leaves: int) -> Path:
        """A delivery of any length, made of links to the files of `fullsize`."""
        source = fresh(self.work / "long-source") if volumes > 1 else self.work / "one-volume"
        (package,) = (self.packages / "fullsize").iterdir()
        if not (source / package.name).is_dir():
            shutil.copytree(package / "metadata", source / package.name / "metadata")
            for kind, volume in product(("PDF", "TXT"), range(1, volumes + 1)):
                files = sorted((package / "object" / kind / "0001").iterdir())
                folder = fresh(source / package.name / "object" / kind / f"{volume:04d}")
                for number, file in zip(range(leaves), cycle(files)):
                    os.link(file, folder / f"{number // 2 + 1:04d}{'AB'[number % 2]}{file.suffix}")
        return source


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def files_of(folder: Path) -> list[str]:
    return [os.path.join(parent, name) for parent, _, names in os.walk(folder) for name in names]


def warm(folder: Path) -> None:
    for path in files_of(folder):
        with open(path, "rb") as file:
            file.read()
    os.sync()


def size_of(folder: Path) -> str:
    sizes = [os.path.getsize(path) for path in files_of(folder)]
    return f"{len(sizes):,} files, {sum(sizes) / MEGABYTE:,.0f} MB"


def tree_memory(process: psutil.Process) -> int:
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += member.memory_info().rss
    return total


def measure(command: Sequence[object], allowed: Sequence[int] = (0,)) -> Cost:
    peak, done = 0, threading.Event()
    start = time.perf_counter()
    words = list(map(str, command))
    process = psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

    def sample() -> None:
        nonlocal peak
        while not done.wait(0.1):
            peak = max(peak, tree_memory(process))

    threading.Thread(target=sample).start()
    errors = process.communicate()[1]
    seconds = time.perf_counter() - start
    done.set()
    if process.returncode not in allowed:
        sys.exit(f"{' '.join(words)} failed:\n{errors.decode(errors='replace')}")
    return Cost(seconds, peak / MEGABYTE)
