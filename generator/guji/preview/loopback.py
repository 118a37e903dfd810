"""A web server for this user's own browser. The preview and the desk both run on it."""

import asyncio
import mimetypes
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import PurePath
from typing import Any, TypeVar
from urllib.parse import quote

from tornado import httpserver, netutil, web

from guji.errors import GujiError
from guji.messages import phrase

T = TypeVar("T")
Route = tuple[str, type[web.RequestHandler]] | tuple[str, type[web.RequestHandler], dict[str, Any]]

_THREADS = 16
# Windows takes these from its registry, where .js is sometimes plain text.
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html; charset=utf-8",
    ".json": "application/json",
}


class LoopbackHandler(web.RequestHandler):
    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-cache")
        self.set_header("Cross-Origin-Resource-Policy", "same-origin")

    async def in_thread(self, function: Callable[..., T], *arguments: object) -> T:
        """Run what may wait on a disk or a worker, while other requests are answered."""
        threads = self.settings["threads"]
        return await asyncio.get_running_loop().run_in_executor(threads, function, *arguments)

    def send(self, name: str, content: bytes) -> None:
        """Answer with a file, whose name tells its type."""
        kind = _TYPES.get(PurePath(name).suffix) or mimetypes.guess_type(name)[0]
        self.set_header("Content-Type", kind or "application/octet-stream")
        self.write(content)

    def send_download(self, name: str, content: bytes) -> None:
        self.set_header("Content-Disposition", f"attachment; filename*=UTF-8''{quote(name)}")
        self.send(name, content)


async def listen(
    routes: Sequence[Route],
    port: int,
    ready: Callable[[str], None],
    *,
    most_body_bytes: int,
    is_stopped: Callable[[], bool] = lambda: False,
) -> None:
    """Serve on 127.0.0.1 until stopped or interrupted. `ready` is given the address."""
    try:
        sockets = netutil.bind_sockets(port, "127.0.0.1")
    except (OSError, OverflowError) as error:
        raise GujiError(phrase("preview.port_refused", port=port, cause=error)) from error
    threads = ThreadPoolExecutor(_THREADS)
    application = web.Application(log_function=lambda _: None, threads=threads)
    # Any other host name is a page elsewhere that has pointed its own name at this machine.
    application.add_handlers(r"(127\.0\.0\.1|localhost)$", list(routes))
    server = httpserver.HTTPServer(application, max_body_size=most_body_bytes)
    server.add_sockets(sockets)
    ready(f"http://127.0.0.1:{sockets[0].getsockname()[1]}/")
    try:
        while not is_stopped():  # waking now and then lets Ctrl-C through on Windows
            await asyncio.sleep(0.5)
    finally:
        server.stop()
        threads.shutdown(wait=False, cancel_futures=True)
