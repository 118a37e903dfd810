"""The one way to write a file of a site."""

import filecmp
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

import msgspec

from guji.digests import digest
from guji.errors import GujiError
from guji.messages import phrase
from guji.paths import long_path
from guji.work.open_files import FileInUse, replace_file

T = TypeVar("T")

STATE_FOLDER = ".guji"
UNFINISHED = f"{STATE_FOLDER}/unfinished"
_JOURNAL = f"{uuid.uuid4().hex}.journal"


class Writer:
    """Writes whole files or nothing, and leaves alone a file that would not change."""

    def __init__(self, root: Path, in_use: list[str] | None = None) -> None:
        """With `in_use`, a file that another program holds is listed there and left as it is."""
        self.root = root
        self._in_use = in_use
        self.written: dict[str, int] = {}  # URI: size

    def path(self, uri: str) -> Path:
        parts = uri.split("/")
        if any(part in ("", ".", "..") or "\\" in part or ":" in part for part in parts):
            raise ValueError(f"not a path inside the site: {uri!r}")
        return Path(long_path(os.path.join(self.root, *parts)))

    def write(self, uri: str, content: bytes | str) -> None:
        data = content.encode("utf-8") if isinstance(content, str) else content
        path = self.path(uri)
        with suppress(OSError):
            if path.stat().st_size == len(data) and path.read_bytes() == data:
                self.written[uri] = len(data)
                return
        with self.open(uri) as stream:
            stream.write(data)

    def write_lines(self, uri: str, lines: Iterable[str]) -> None:
        with self.open(uri) as stream:
            stream.writelines(f"{line}\n".encode() for line in lines)

    @contextmanager
    def open(self, uri: str) -> Iterator[BinaryIO]:
        """For a file too large to hold in memory. It takes its place when the block ends."""
        path, unfinished = self.path(uri), self.path(UNFINISHED)
        draft = self.path(f"{UNFINISHED}/{uuid.uuid4().hex}")
        try:
            unfinished.mkdir(parents=True, exist_ok=True)
            # Noted first, so that a later build knows the file as ours even if this one is killed.
            with self.path(f"{UNFINISHED}/{_JOURNAL}").open("ab") as journal:
                journal.write(f"{uri}\n".encode())
            with draft.open("w+b") as stream:
                yield stream
            self.written[uri] = draft.stat().st_size
            if not _is_same(draft, path):
                path.parent.mkdir(parents=True, exist_ok=True)
                replace_file(draft, path)
        except FileInUse:
            if self._in_use is None:
                raise
            self._in_use.append(uri)
        except OSError as error:
            raise GujiError(
                phrase("work.cannot_write", path=path, cause=error.strerror or error)
            ) from error
        finally:
            with suppress(OSError):
                draft.unlink()

    def write_data(self, uri: str, value: object) -> str:
        """Write a value for `loadData` in the browser, and return the file's digest.

        A classic script is the only way for a page on file:// to load data.
        """
        script = _opening(uri) + msgspec.json.encode(value) + b");\n"
        self.write(uri, script)
        return digest(script)


def _is_same(draft: Path, path: Path) -> bool:
    try:
        return filecmp.cmp(draft, path, shallow=False)
    except OSError:  # not there, or held by a program that lets no one read it
        return False


def _opening(uri: str) -> bytes:
    return b"gujiData(" + msgspec.json.encode(uri) + b","


def read_data(root: Path, uri: str, kind: type[T]) -> T:
    """Read back what `write_data` wrote."""
    try:
        script = Path(long_path(str(root / uri))).read_bytes().rstrip()
        if not script.startswith(_opening(uri)):
            raise ValueError(phrase("work.other_data"))
        return msgspec.json.decode(script[len(_opening(uri)) : -2], type=kind)
    except (OSError, ValueError, msgspec.DecodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise GujiError(phrase("work.site_file_damaged", path=root / uri, cause=cause)) from error


@contextmanager
def plain_writer(folder: Path) -> Iterator[Writer]:
    """For a folder that is not a site: it is left without guji's bookkeeping."""
    is_site = (folder / STATE_FOLDER / "site.json").exists()
    try:
        yield Writer(folder)
    finally:
        if not is_site:
            shutil.rmtree(folder / STATE_FOLDER, ignore_errors=True)
        else:  # a later build must not take these files for its own, and delete them
            (folder / UNFINISHED / _JOURNAL).unlink(missing_ok=True)
