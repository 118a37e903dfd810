"""Paths as Windows needs them: long ones, on several drives, and at a drive's root."""

import ntpath
import os
import sys
from collections.abc import Sequence
from pathlib import Path

_LONG_PREFIX = "\\\\?\\"
_LONG_SHARE_PREFIX = "\\\\?\\UNC\\"
_LONGEST_PLAIN = 240  # Windows allows 259 characters for a file and 247 for a folder
_UNNAMED_DISK = "disk"


def long_path(path: str) -> str:
    """The path in a form that the system can open, however long it is."""
    if sys.platform == "win32" and len(os.path.abspath(path)) > _LONGEST_PLAIN:
        return extended(path)
    return path


def extended(path: str) -> str:
    """A Windows path in the form that has no limit on its length."""
    if path.startswith(_LONG_PREFIX):
        return path.replace("/", "\\")
    full = ntpath.abspath(path)
    return _LONG_SHARE_PREFIX + full[2:] if full.startswith("\\\\") else _LONG_PREFIX + full


def plain_path(text: str) -> str:
    """The text with its paths as a person writes them."""
    return text.replace(_LONG_SHARE_PREFIX, "\\\\").replace(_LONG_PREFIX, "")


def real_path(path: str | Path) -> str:
    """The path with its links followed."""
    full = long_path(str(path))
    try:
        return plain_path(os.path.realpath(full))
    except OSError:  # some drives cannot answer; what is no link lies where its folder does
        folder, name = os.path.split(plain_path(os.path.abspath(full)))
        is_link = os.path.lexists(full) and bool(getattr(os.lstat(full), "st_reparse_tag", 0))
        if is_link or not name:
            raise
        return os.path.join(real_path(folder), name)


def is_within(path: str, folder: str) -> bool:
    """Whether a real path is the folder or lies in it."""
    path, folder = os.path.normcase(plain_path(path)), os.path.normcase(plain_path(folder))
    return (path + os.sep).startswith(folder.rstrip(os.sep) + os.sep)


def common_folder(sources: Sequence[Path]) -> Path | None:
    """The folder that holds all the sources; None if they lie on different drives."""
    folders = [os.path.abspath(source if source.is_dir() else source.parent) for source in sources]
    try:
        return Path(os.path.commonpath(folders))
    except ValueError:
        return None


def folder_name(path: str) -> str:
    """A root goes by the name of its share or disk, since its drive letter may change."""
    full = plain_path(os.path.abspath(path))
    if name := os.path.basename(full):
        return name
    if full.startswith("\\\\"):
        return full.rstrip("\\").rpartition("\\")[2]
    return disk_label(full) or _UNNAMED_DISK


def disk_label(root: str) -> str:
    label = ""
    if sys.platform == "win32":
        import ctypes

        buffer = ctypes.create_unicode_buffer(261)
        unwanted = (None, None, None, None, 0)
        ctypes.windll.kernel32.GetVolumeInformationW(root, buffer, len(buffer), *unwanted)
        label = buffer.value.strip()
    return label
