"""The desk's pictures, made when they are asked for.

A site's pictures are compressed too far for judging a scan, and a delivery's would fill the disk.
So a leaf is encoded nearly without loss and held in memory; only thumbnails are kept.
"""

import io
import threading
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import msgspec

from guji import limits
from guji.digests import digest
from guji.errors import GujiError
from guji.messages import phrase
from guji.model.book import ScanSource
from guji.work.executor import Executor
from guji.work.writer import Writer

_HELD = 16
_THUMBNAIL_BOX = (640, 480)
_QUALITY = 93
_LONGEST_JPEG = 65_500


class NoLongerWanted(Exception):
    """The browser moved on before the picture's turn came."""


def load_decoders() -> None:
    """A job that has a worker ready by the time that the first picture is asked for."""
    import guji.images.decode  # noqa: F401


def _encode(source: ScanSource, with_full: bool) -> tuple[bytes, bytes]:
    """The job: a thumbnail and, if wanted, the picture with every pixel."""
    from guji.images.decode import decode_scan

    decoded = decode_scan(source)
    if (picture := decoded.picture) is None:
        causes = tuple(finding.detail for finding in decoded.findings)
        raise GujiError(phrase("desk.picture_unreadable", file=source.file.name, causes=causes))
    picture.info.clear()
    thumbnail, full = io.BytesIO(), io.BytesIO()
    if with_full:
        picture.thumbnail((_LONGEST_JPEG, _LONGEST_JPEG))
        # Colour at full resolution too, or a line of one pixel's width would fade.
        picture.save(full, "JPEG", quality=_QUALITY, subsampling="4:4:4")
    picture.thumbnail(_THUMBNAIL_BOX)
    picture.save(thumbnail, "JPEG")
    return thumbnail.getvalue(), full.getvalue()


class DeskPictures:
    def __init__(self, executor: Executor, folder: Path) -> None:
        self._executor, self._folder = executor, folder
        self._held: OrderedDict[ScanSource, bytes] = OrderedDict()
        self._locks: dict[ScanSource, threading.Lock] = {}
        # Jobs wait here and not in the executor, so that one which is no longer wanted is dropped.
        self._slots = threading.Semaphore(executor.slots)

    def full(self, source: ScanSource, is_wanted: Callable[[], bool]) -> bytes:
        with self._locks.setdefault(source, threading.Lock()):
            picture = self._held.pop(source, None) or self._make(source, is_wanted, True)[1]
            self._held[source] = picture
        if len(self._held) > _HELD:
            self._held.popitem(last=False)
        return picture

    def thumbnail(self, source: ScanSource, is_wanted: Callable[[], bool]) -> bytes:
        with self._locks.setdefault(source, threading.Lock()):
            with suppress(OSError):
                return (self._folder / _thumbnail_uri(source)).read_bytes()
            return self._make(source, is_wanted, False)[0]

    def _make(
        self, source: ScanSource, is_wanted: Callable[[], bool], with_full: bool
    ) -> tuple[bytes, bytes]:
        with self._slots:
            if not is_wanted():
                raise NoLongerWanted
            job = partial(_encode, source, with_full)
            thumbnail, full = self._executor.submit(job, limits.SCAN_SECONDS)()
        with suppress(GujiError):  # a full cache must not stop the inspection
            Writer(self._folder).write(_thumbnail_uri(source), thumbnail)
        return thumbnail, full


def _thumbnail_uri(source: ScanSource) -> str:
    name = digest(msgspec.msgpack.encode(source))
    return f"{name[:2]}/{name}.jpg"
