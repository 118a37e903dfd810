"""The pages of a TIFF (TIFF 6.0 and BigTIFF), each as a TIFF of its own."""

import io
import warnings
from typing import BinaryIO

from PIL import TiffImagePlugin as tags
from PIL.TiffImagePlugin import ImageFileDirectory_v2 as Directory
from PIL.TiffTags import LONG

from guji import limits
from guji.messages import phrase
from guji.readers.paged import faults

_NEW_SUBFILE_TYPE, _OLD_SUBFILE_TYPE = 254, 255
_PREVIEW_OR_MASK, _OLD_PREVIEW = 0b101, 2
_ORIENTATION, _FIRST_TURNED = 274, 5
_OLD_JPEG_STREAM, _OLD_JPEG_LENGTH = 513, 514
_OLD_JPEG_TABLES, _LONGEST_TABLE = (519, 520, 521), 272
# Each tag that holds offsets in the file, with the tag that holds their lengths.
_LENGTHS_OF = {
    tags.STRIPOFFSETS: tags.STRIPBYTECOUNTS,
    tags.TILEOFFSETS: tags.TILEBYTECOUNTS,
    _OLD_JPEG_STREAM: _OLD_JPEG_LENGTH,
}
# Sizes, samples, compression, orientation, resolution and colour. Not text or further directories.
_DESCRIBING = {
    *(256, 257, 258, 259, 262, 266, 274, 277, 278, 282, 283, 284, 292, 293, 296, 317, 320),
    *(322, 323, 332, 338, 339, 347, 512, 515, 529, 530, 531, 532, tags.ICCPROFILE),
}
_HEADER_BYTES = 8


def whole_numbers(directory: Directory, tag: int) -> list[int]:
    """A tag's values. A damaged tag may have any type."""
    value = directory.get(tag)
    values = value if isinstance(value, tuple) else (value,)
    return [each for each in values if isinstance(each, int)]


def data_spans(directory: Directory) -> list[tuple[int, int]]:
    """Where each strip or tile starts and ends."""
    return [
        (start, start + length)
        for starts, lengths in _LENGTHS_OF.items()
        for start, length in zip(
            whole_numbers(directory, starts), whole_numbers(directory, lengths), strict=False
        )
    ]


def _is_page(directory: Directory) -> bool:
    is_marked = any(kind & _PREVIEW_OR_MASK for kind in whole_numbers(directory, _NEW_SUBFILE_TYPE))
    return not is_marked and whole_numbers(directory, _OLD_SUBFILE_TYPE) != [_OLD_PREVIEW]


class TiffPages:
    """Previews and masks are not pages, unless the file has nothing else."""

    def __init__(self, stream: BinaryIO, path: str) -> None:
        self._stream, self._path = stream, path
        self._size = stream.seek(0, io.SEEK_END)
        stream.seek(0)
        self._header = stream.read(16)
        if len(self._header) < 16:
            raise faults.truncated(path, "TIFF")
        self._first: int = self._empty_directory().next
        self._offsets = self._find_pages() or [self._first]

    def __len__(self) -> int:
        return len(self._offsets)

    @property
    def starts_with_a_page(self) -> bool:
        return self._offsets[0] == self._first

    def sizes(self) -> list[tuple[float, float]]:
        """Each page's width and height as shown."""
        sizes: list[tuple[float, float]] = []
        for directory in map(self._directory, self._offsets):
            width = sum(whole_numbers(directory, tags.IMAGEWIDTH))
            height = sum(whole_numbers(directory, tags.IMAGELENGTH))
            is_turned = sum(whole_numbers(directory, _ORIENTATION)) >= _FIRST_TURNED
            sizes.append((height, width) if is_turned else (width, height))
        return sizes

    def extract(self, index: int) -> bytes:
        source = self._directory(self._offsets[index])
        start, data = self._page_data(source)
        is_little_endian = self._header.startswith(b"II")
        header = b"II*\0\x08\0\0\0" if is_little_endian else b"MM\0*\0\0\0\x08"
        single = Directory(header)
        with faults.in_decoder(self._path, "TIFF"):
            for tag in _DESCRIBING.intersection(source):
                single[tag] = source[tag]
            for tag in set(_LENGTHS_OF.values()).intersection(source):
                single.tagtype[tag], single[tag] = LONG, source[tag]
            # The first pass only measures the directory, which the data follows.
            data_offset = 0
            for _ in range(2):
                for tag in {*_LENGTHS_OF, *_OLD_JPEG_TABLES}.intersection(source):
                    # Pillow adds the directory's length to the offsets of strips itself.
                    shift = 0 if tag == tags.STRIPOFFSETS else data_offset
                    moved = (max(at - start, 0) + shift for at in whole_numbers(source, tag))
                    single.tagtype[tag], single[tag] = LONG, tuple(moved)
                directory = single.tobytes(_HEADER_BYTES)
                data_offset = _HEADER_BYTES + len(directory)
        return header + directory + data

    def _page_data(self, directory: Directory) -> tuple[int, bytes]:
        """The stretch of the file that holds the page's strips or tiles, and where it starts."""
        spans = [(start, end) for start, end in data_spans(directory) if start < end]
        if not spans:
            raise faults.damaged(self._path, "TIFF", phrase("scans.bad_header"))
        if max(end for _, end in spans) > self._size:
            raise faults.truncated(self._path, "TIFF")
        tables = (at for tag in _OLD_JPEG_TABLES for at in whole_numbers(directory, tag))
        spans += ((at, at + _LONGEST_TABLE) for at in tables)
        start, end = min(start for start, _ in spans), max(end for _, end in spans)
        if start < 0 or end - start > limits.SCAN_BYTES:
            raise faults.damaged(self._path, "TIFF", phrase("scans.bad_header"))
        self._stream.seek(start)
        return start, self._stream.read(end - start)

    def _find_pages(self) -> list[int]:
        pages: list[int] = []
        seen: set[int] = set()
        offset = self._first
        while offset and offset not in seen:
            seen.add(offset)
            directory = self._directory(offset)
            if _is_page(directory):
                pages.append(offset)
            else:  # a camera puts the picture under its preview
                inner = whole_numbers(directory, tags.SUBIFD)
                pages += [at for at in inner if _is_page(self._directory(at))][:1]
            offset = directory.next
        return pages

    def _empty_directory(self) -> Directory:
        byte_order = self._header[:2]
        if b"+" in self._header[:4]:  # Pillow knows BigTIFF only by its little-endian signature
            return Directory(b"II+\0" + self._header[4:], prefix=byte_order)
        return Directory(self._header[:_HEADER_BYTES])

    def _directory(self, offset: int) -> Directory:
        if not 0 <= offset < self._size:  # a directory usually follows its page's data
            raise faults.truncated(self._path, "TIFF")
        directory = self._empty_directory()
        directory.next = -1  # stays so if the file ends inside the directory
        with faults.in_decoder(self._path, "TIFF"), warnings.catch_warnings(action="ignore"):
            self._stream.seek(offset)
            directory.load(self._stream)
            list(directory.values())  # they are parsed on first use
        return directory
