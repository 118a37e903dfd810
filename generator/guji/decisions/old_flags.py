"""flags.json, in which the preview of guji 0.1 kept a reviewer's remarks. It is only read."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from guji.decisions.decision import EARLIEST_TIME, Decision, Flag, Name, Place
from guji.digests import digest
from guji.errors import GujiError
from guji.messages import phrase

OLD_FLAGS = "flags.json"


class LeafFlag(Struct, frozen=True, order=True):
    book: Name
    volume: Name
    leaf: Name
    remark: str

    @property
    def place(self) -> Place:
        return Place(self.book, self.volume, self.leaf)


class _File(Struct):
    format: Literal[1]
    flags: list[LeafFlag]


def read_old_flags(path: Path) -> list[Decision]:
    """The file names no reviewer, and no time but its own."""
    try:
        flags = msgspec.json.decode(path.read_bytes(), type=_File).flags
        time = datetime.fromtimestamp(int(path.stat().st_mtime), UTC)
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (OSError, msgspec.DecodeError) as error:
        raise GujiError(phrase("review.flags_unreadable", path=path, cause=error)) from error
    return [
        Decision(
            id=digest(msgspec.json.encode(flag)),
            time=max(time, EARLIEST_TIME),
            reviewer="",
            place=flag.place,
            act=Flag(flag.remark),
        )
        for flag in flags
    ]
