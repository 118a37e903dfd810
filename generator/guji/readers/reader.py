"""What the reader of an input format does. `readers/formats.py` lists the readers."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from guji.model.book import Book
from guji.model.findings import Finding
from guji.model.record import Record
from guji.model.settings import Settings
from guji.model.source import SourceFile
from guji.readers.folders import Folder, Listing


@dataclass
class Home:
    """Where some books lie. A record that lies there may be about them."""

    path: str  # the `source` of those books
    ids: list[str]  # the whole first, then its parts
    folders: list[Folder]  # searched for records, at any depth
    own_xml: SourceFile | None = None  # the format's own record file, which its reader reads
    records: list[tuple[str, Record]] = field(default_factory=list)  # from `own_xml`, by book
    is_in_doubt: bool = False  # `own_xml` could not be read whole
    has_other_xml: bool = False  # the format has XML files that are no records


class Reader:
    """Discovery offers it each folder and then each file. What it claims goes to no other."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def claim_folder(self, folder: Folder, listing: Listing) -> bool:
        """Take the folder with all that is in it, if it is in this format."""
        return False

    def claim_file(self, file: SourceFile) -> bool:
        """Take the file, if it is in this format."""
        return False

    def homes(self) -> Iterator[Home]:
        """Where its books lie. Asked before any book is read, so that no restriction comes late."""
        return iter(())

    def books(self, findings: list[Finding]) -> Iterator[Book]:
        """The books in what it claimed, one at a time."""
        return iter(())
