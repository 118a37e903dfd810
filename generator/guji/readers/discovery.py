"""Offering what the user named to the readers, at any depth and in zips."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from guji.errors import GujiError
from guji.messages import Phrase, phrase
from guji.model.findings import BadFile, Finding
from guji.model.settings import Settings
from guji.model.source import SourceFile
from guji.readers.files import disk_file
from guji.readers.folders import DiskFolder, Folder, zip_folder
from guji.readers.formats import READERS
from guji.readers.reader import Reader
from guji.readers.records.reader import RecordReader

_AnyReader = TypeVar("_AnyReader", bound=Reader)


class Discovery:
    """One reader for each format, with what it claimed in the sources."""

    def __init__(self, sources: Sequence[Path], settings: Settings) -> None:
        self.readers = [kind(settings) for kind in READERS]
        self.findings: list[Finding] = []
        self.claimants: list[Reader] = []  # for each claim, who made it
        for source in sources:
            self._search_source(source)

    def reader(self, kind: type[_AnyReader]) -> _AnyReader:
        return next(reader for reader in self.readers if isinstance(reader, kind))

    @property
    def workbooks(self) -> list[SourceFile]:
        """Those outside every package."""
        return self.reader(RecordReader).workbooks

    def _search_source(self, source: Path) -> None:
        claims = len(self.claimants)
        if source.is_dir():
            self._offer_folder(DiskFolder(str(source)))
        elif source.is_file():
            self._offer_file(disk_file(source))
        else:
            raise GujiError(phrase("input.no_source", path=source))
        is_bad_file = source.is_file() and bool(self.findings)
        # An empty mount point is a missing disk, not a library with no books.
        if len(self.claimants) == claims and not is_bad_file:
            detail = phrase("input.no_book_in_source", path=source, causes=causes(self.findings))
            raise GujiError(detail)

    def _offer_folder(self, folder: Folder) -> None:
        listing = folder.listing()
        for reader in self.readers:
            if reader.claim_folder(folder, listing):
                self.claimants.append(reader)
                return
        self.findings += listing.findings
        for file in listing.files:
            self._offer_file(file)
        for child in listing.folders:
            self._offer_folder(child)

    def _offer_file(self, file: SourceFile) -> None:
        if file.suffix == ".zip":
            try:
                self._offer_folder(zip_folder(file))
            except BadFile as error:
                self.findings.append(error.finding)
            return
        for reader in self.readers:
            if reader.claim_file(file):
                self.claimants.append(reader)
                return


def causes(findings: Iterable[Finding]) -> Phrase | str:
    """The first few faults that may be why no book was found, each on a new line."""
    lines: Phrase | str = ""
    for finding in [finding for finding in findings if finding.rule.in_build][:20]:
        lines = phrase("input.next_cause", earlier=lines, cause=finding.sentence)
    return lines
