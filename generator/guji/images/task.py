"""The task for one leaf's picture and text layer."""

from typing import ClassVar

from msgspec.structs import replace

from guji import limits
from guji.errors import InternalError
from guji.images.result import RECIPE, ScanResult
from guji.messages import phrase
from guji.model.addresses import image_stem_uri
from guji.model.book import Book, ScanSource, Volume
from guji.model.settings import ImageSettings
from guji.rules import scans as rules
from guji.rules.site import OWN_FAULT
from guji.work.task import Task
from guji.work.worker import JobLost
from guji.work.writer import Writer


class ScanTask(Task[ScanResult], frozen=True):
    seconds: ClassVar[float | None] = limits.SCAN_SECONDS
    recipe: ClassVar[int | None] = RECIPE

    source: ScanSource
    stem_uri: str
    settings: ImageSettings
    other_sites: tuple[str, ...] = ()  # which may have its pictures already
    may_tile: bool = True

    @property
    def key(self) -> str:
        return self.stem_uri

    def run(self, writer: Writer) -> ScanResult:
        from guji.images.publish import publish_scan

        return publish_scan(
            writer,
            self.source,
            self.stem_uri,
            self.settings,
            other_sites=self.other_sites,
            may_tile=self.may_tile,
        )

    def lost(self, error: JobLost) -> ScanResult:
        detail = phrase("scans.decoder_lost", cause=error)
        return ScanResult(findings=(rules.DECODER_LOST.at(self.source.file.path, detail),))

    def failed(self, error: InternalError) -> ScanResult:
        detail = phrase("common.own_fault", cause=error.cause)
        return ScanResult(findings=(OWN_FAULT.at(self.source.file.path, detail),))

    def is_final(self, result: ScanResult) -> bool:
        return not any(finding.rule.in_build == "error" for finding in result.findings)


def scan_tasks(
    book: Book, volume: Volume, settings: ImageSettings, other_sites: tuple[str, ...] = ()
) -> list[ScanTask]:
    """A task for each leaf of the volume that has a scan, in order, and then for each cutout."""
    tasks = [
        ScanTask(leaf.scan, image_stem_uri(book.id, volume.name, leaf.name), settings, other_sites)
        for leaf in volume.leaves
        if leaf.scan
    ]
    small = replace(settings, profile="none" if settings.profile == "none" else "screen")
    for file in volume.cutouts:
        stem_uri = image_stem_uri(book.id, volume.name, f"cutout-{file.name}")
        tasks.append(ScanTask(ScanSource(file), stem_uri, small, other_sites))
    return tasks
