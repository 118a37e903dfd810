"""A loopback server that gzips as a host does, and sends as slowly as a poor line."""

import gzip
import mimetypes
import threading
import time
from pathlib import Path
from urllib.parse import unquote, urlsplit

from benchmarks.browser import Handler, Server

_GZIPPED = (".html", ".js", ".json", ".css", ".svg")
_HEADER_BYTES = 200
BITS_PER_SECOND = 10e6
LATENCY = 0.05  # seconds from a request to the start of its answer


class _LineHandler(Handler):
    server: "LineServer"

    def do_GET(self) -> None:
        asked = time.perf_counter()
        path = self.server.folder / unquote(urlsplit(self.path).path).lstrip("/")
        body = path.read_bytes() if path.is_file() else b""
        is_gzipped = path.suffix in _GZIPPED
        if is_gzipped:
            body = gzip.compress(body, 6)
        time.sleep(max(0, self.server.arrival(asked, len(body)) - time.perf_counter()))
        self.send_response(200 if path.is_file() else 404)
        self.send_header(
            "Content-Type", mimetypes.guess_type(path)[0] or "application/octet-stream"
        )
        self.send_header("Content-Length", str(len(body)))
        if is_gzipped:
            self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        self.wfile.write(body)


class LineServer(Server):
    """All connections share the line, and answers take their turns on it."""

    handler = _LineHandler

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._free_at, self._lock = 0.0, threading.Lock()
        super().__init__(folder)

    def arrival(self, asked: float, size: int) -> float:
        """When the last byte of an answer arrives."""
        with self._lock:
            start = max(self._free_at, asked + LATENCY)
            self._free_at = start + 8 * (size + _HEADER_BYTES) / BITS_PER_SECOND
            return self._free_at
