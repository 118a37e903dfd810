"""The sources as they stand at one moment.

A draft, whose volumes and pictures are made on demand, answers at once. The complete site with
its text layers and index follows, and then the findings.
"""

import shutil
import threading
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Literal, TypeVar, cast

import msgspec
from msgspec.structs import replace

from guji.checks.run import Inspection
from guji.digests import digest
from guji.images.result import ScanResult
from guji.images.task import ScanTask, scan_tasks
from guji.library.books import Library
from guji.library.code_stamp import code_stamp
from guji.library.contents import write_contents
from guji.model.book import Book
from guji.model.findings import Finding
from guji.model.headings import contents_by_volume
from guji.model.published import Scan
from guji.model.settings import ImageSettings, Settings
from guji.pages.theme import theme_folders
from guji.pipeline.front import AssetsTask, entrance_tasks, inner_page_tasks
from guji.pipeline.steps import write_site
from guji.pipeline.volumes import VolumeTask, summarise
from guji.readers.content import read_content
from guji.work import site_folder
from guji.work.cache import Cache
from guji.work.executor import LocalExecutor, Pending, core_count
from guji.work.progress import Progress
from guji.work.task import Runner, Task
from guji.work.worker import JobLost
from guji.work.writer import Writer

Result = TypeVar("Result")


def _promised(task: ScanTask) -> Scan:
    """The pictures that the task will write once one of them is asked for."""
    return Scan(0, 0, *(f"{task.stem_uri}.{size}.jpg" for size in ("thumb", "screen", "full")))


class _WithoutPictures(Runner):
    def start(self, task: Task[Result]) -> Pending[Result]:
        if not isinstance(task, ScanTask):
            return super().start(task)
        scan = _promised(task)
        if task.source.file.suffix != ".pdf":
            return lambda: cast(Result, ScanResult(scan))
        layer = super().start(replace(task, settings=ImageSettings("none")))
        return lambda: cast(Result, replace(layer(), scan=scan))


class Edition:
    def __init__(
        self, sources: Sequence[Path], settings: Settings, home: Path, jobs: int | None
    ) -> None:
        self.sources = [source.absolute() for source in sources]
        self.settings = replace(settings, images=ImageSettings()).for_local_use()
        self._content = read_content(settings)
        self.stage: Literal["indexing", "checking", "done"] = "indexing"
        self.findings: list[Finding] = []
        self.books: dict[str, Book] = {}
        self._home, self._draft, self._site = home, home / "draft", home / "site"
        self._scans: dict[str, ScanTask] = {}
        self._volumes: dict[str, VolumeTask] = {}
        self._locks: dict[str, threading.Lock] = {}
        # What the browser waits for has processes of its own, so it never queues behind the rest.
        self._asked = LocalExecutor(jobs or core_count())
        self._behind = LocalExecutor(max(1, (jobs or core_count()) - 1))

    def close(self) -> None:
        self._asked.close()
        self._behind.close()

    def draft(self) -> None:
        shutil.rmtree(self._draft, ignore_errors=True)
        writer, settings, summaries = Writer(self._draft), self.settings, []
        assets = self._asked.submit(partial(AssetsTask(settings).run, writer))
        for book in Library(self.sources, settings).books():
            self.books[book.id] = book
            head, contents, cover = summarise(book), contents_by_volume(book), None
            for volume in book.volumes:
                tasks = scan_tasks(book, volume, settings.images)
                self._scans |= {task.stem_uri: task for task in tasks}
                scans = tuple(ScanResult(_promised(task)) for task in tasks)
                cover = cover or (scans[0].scan if scans else None)
                if volume.leaves:
                    task = VolumeTask(settings, head, volume, contents[volume.name], scans)
                    self._volumes[task.key] = task
            has_text = any(leaf.txt or leaf.layout for v in book.volumes for leaf in v.leaves)
            written = write_contents(writer, book.id, book.contents) if book.contents else ""
            summaries.append(replace(head, cover=cover, has_text=has_text, contents_digest=written))
        front = (
            *inner_page_tasks(settings, self._content, summaries),
            *entrance_tasks(settings, self._content, tuple(summaries)),
        )
        pages = [self._asked.submit(partial(task.run, writer)) for task in front]
        for pending in (assets, *pages):
            pending()

    def complete(self) -> None:
        code = code_stamp(theme_folders(self.settings))
        with site_folder.claim(self._site), closing(Cache(self._site)) as cache:
            runner = _WithoutPictures(self._site, self._behind, cache, code)
            library = Library(self.sources, self.settings)
            content, quiet = self._content, Progress(False)
            write_site(library, self.settings, content, runner, quiet, withhold=False)
            site_folder.sweep(self._site, cache)
        self.stage = "checking"
        for finding in Inspection(self.sources, self.settings, self._behind).findings():
            self.findings.append(finding)
        self.stage = "done"

    def file(self, uri: str) -> Path | None:
        """The file at an address, made now if need be. Raises ValueError outside the site."""
        path = Writer(self._draft if self.stage == "indexing" else self._site).path(uri)
        stem, size, _ = ["", "", *uri.rsplit(".", 2)][-3:]
        if (scan := self._scans.get(stem)) and size in ("thumb", "screen", "full"):
            writer = Writer(self._home / "pictures" / digest(msgspec.msgpack.encode(scan)))
            screen = writer.path(f"{stem}.screen.jpg")
            with self._locks.setdefault(stem, threading.Lock()), suppress(JobLost):
                if not screen.is_file():
                    self._asked.submit(partial(scan.run, writer), scan.seconds)()
            path = writer.path(uri) if writer.path(uri).is_file() else screen
        elif (volume := self._volumes.get(uri)) and not path.is_file():
            self._asked.submit(partial(volume.run, Writer(self._draft)))()
            path = self._draft / uri
        return path if path.is_file() else None
