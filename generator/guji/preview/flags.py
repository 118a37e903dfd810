"""A reviewer's remarks on leaves. They are kept with the user's data, not in a source or cache."""

import os
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct
from platformdirs import user_data_dir

from guji.errors import GujiError
from guji.messages import phrase


class Flag(Struct, frozen=True, order=True):
    book: str
    volume: str
    leaf: str
    remark: str


class _Stored(Struct):
    format: Literal[1]
    flags: list[Flag]


class Flags:
    """One file for all deliveries, so that flags survive a redelivery on another disk."""

    def __init__(self) -> None:
        base = os.environ.get("GUJI_DATA_DIR") or user_data_dir("guji", appauthor=False)
        self.path = Path(base) / "flags.json"

    def read(self) -> list[Flag]:
        try:
            return msgspec.json.decode(self.path.read_bytes(), type=_Stored).flags
        except FileNotFoundError:
            return []
        except (OSError, msgspec.DecodeError) as error:
            raise GujiError(
                phrase("preview.flags_unreadable", path=self.path, cause=error)
            ) from error

    def set(self, flag: Flag) -> None:
        """An empty remark takes the leaf's flag away."""
        place = (flag.book, flag.volume, flag.leaf)
        flags = [f for f in self.read() if (f.book, f.volume, f.leaf) != place]
        if flag.remark:
            flags.append(flag)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(msgspec.json.encode(_Stored(format=1, flags=sorted(flags))))
        os.replace(draft, self.path)
