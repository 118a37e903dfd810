"""Standard output and error, made ready for a command line."""

import errno
import io
import os
import sys
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Pipe(io.FileIO):
    """Drops what its reader no longer wants, as after `| head`, so the exit status stays true."""

    def write(self, data: "ReadableBuffer", /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            # Windows reports a closed pipe as an invalid argument.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise
            return memoryview(data).nbytes


def prepare_streams() -> None:
    sys.stdout = _prepared(sys.stdout, by_line=False)
    sys.stderr = _prepared(sys.stderr, by_line=True)


def _prepared(stream: TextIO | None, *, by_line: bool) -> TextIO:
    if stream is None:  # closed by the caller, or a program without a console
        return open(os.devnull, "w", encoding="utf-8")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty():
        # A GBK terminal cannot show every character; an escape at least names it.
        stream.reconfigure(errors="backslashreplace")
        return stream
    # Windows would give a file its ANSI code page, which may hold no Chinese at all.
    is_code_page = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
    return io.TextIOWrapper(
        io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False)),
        encoding="utf-8" if is_code_page else stream.encoding,
        errors="backslashreplace",
        line_buffering=by_line or stream.write_through,
    )
