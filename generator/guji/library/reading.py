"""Books with their text, for the verbs that write no site."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from guji.errors import InternalError
from guji.images.result import ScanResult
from guji.images.task import ScanTask
from guji.library.shown import NO_SCAN, shown_leaves
from guji.model.book import Book, Leaf, Volume
from guji.model.findings import Finding
from guji.model.headings import contents_by_volume
from guji.model.published import ShownLeaf
from guji.model.settings import ImageSettings
from guji.work.executor import Executor, Pending, in_order
from guji.work.worker import JobLost
from guji.work.writer import Writer


def read_volumes(
    book: Book, executor: Executor, findings: list[Finding]
) -> Iterator[tuple[Volume, list[ShownLeaf]]]:
    """Each volume with its leaves' text and headings, and no pictures."""
    contents = contents_by_volume(book)
    layers = (
        (volume, (_text_layer(leaf, executor) for leaf in volume.leaves if leaf.scan))
        for volume in book.volumes
    )
    for volume, scans in in_order(layers, executor):
        yield volume, shown_leaves(book.id, volume, contents[volume.name], scans, findings)


def _text_layer(leaf: Leaf, executor: Executor) -> Pending[ScanResult]:
    if leaf.txt or not leaf.scan or leaf.scan.file.suffix != ".pdf":
        return lambda: NO_SCAN
    task = ScanTask(leaf.scan, "", ImageSettings(profile="none"))
    pending = executor.submit(partial(task.run, Writer(Path())), task.seconds)

    def wait() -> ScanResult:
        try:
            return pending()
        except JobLost as error:
            return task.lost(error)
        except InternalError as error:
            return task.failed(error)

    return wait
