"""The preview's web server: on loopback, for this user's browser, and for the site's files only."""

import asyncio
import mimetypes
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from html import escape
from pathlib import Path

import msgspec
from livereload.handlers import LiveReloadHandler, LiveReloadJSHandler
from tornado import httpserver, netutil, web

from guji.errors import GujiError
from guji.exports.spreadsheet import xlsx_bytes
from guji.messages import phrase
from guji.pages.strings import interface_strings
from guji.pages.theme import theme_files
from guji.preview.flags import Flag, Flags
from guji.preview.session import Session
from guji.work.worker import JobLost

_MOST_FINDINGS = 5000
_INJECTED = (
    '<link rel="stylesheet" href="/_preview/preview.css">'
    '<script src="/_preview/preview.js"></script>'
    '<script src="/livereload.js?port={port}"></script></body>'
)
# Windows takes these from its registry, where .js is sometimes plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html; charset=utf-8"}


class _Reload(LiveReloadHandler):  # type: ignore[misc]
    def check_origin(self, origin: str) -> bool:
        return origin == f"http://{self.request.host}"

    @staticmethod
    def reload_all() -> None:
        for browser in list(LiveReloadHandler.waiters):
            browser.send_message({"command": "reload", "path": "*"})

    def on_message(self, message: str) -> None:
        """The original starts livereload's own watcher, which polls every file."""
        if '"hello"' in message:
            self.send_message(
                {"command": "hello", "protocols": ["http://livereload.com/protocols/official-7"]}
            )
            LiveReloadHandler.waiters.add(self)


class _Handler(web.RequestHandler):
    def initialize(self, session: Session, threads: ThreadPoolExecutor) -> None:
        self.session, self._threads = session, threads
        self.set_header("Cache-Control", "no-cache")
        self.set_header("Cross-Origin-Resource-Policy", "same-origin")

    def _page(self, html: bytes) -> None:
        port = self.request.host.rpartition(":")[2]
        self.set_header("Content-Type", _TYPES[".html"])
        self.write(html.replace(b"</body>", _INJECTED.format(port=escape(port)).encode()))

    def _words(self, status: int, words: str, *, again: bool = False) -> None:
        self.set_status(status)
        retry = '<meta http-equiv="refresh" content="2">' if again else ""
        self._page(
            f'<!DOCTYPE html>{retry}<body><p role="status">{escape(words)}</p></body>'.encode()
        )

    def _find(self, uri: str) -> Path | None:
        self.session.drafted.wait()
        if uri.startswith("_preview/"):
            return theme_files(self.session.snapshot.settings, "preview").get(uri.partition("/")[2])
        try:
            return None if "/." in f"/{uri}" else self.session.snapshot.file(uri)
        except (ValueError, OSError):
            return None

    async def get(self, uri: str) -> None:
        if not uri or uri.endswith("/"):
            uri += "index.html"
        try:
            path = await asyncio.get_running_loop().run_in_executor(self._threads, self._find, uri)
        except (GujiError, JobLost, CancelledError, RuntimeError) as error:
            return self._words(500, self.session.problem or str(error))
        snapshot = self.session.snapshot
        if self.session.problem and uri.endswith(".html"):
            return self._words(500, self.session.problem)
        if uri == "search.html" and snapshot.stage == "indexing":
            return self._words(
                503, interface_strings(snapshot.settings)("preview_indexing"), again=True
            )
        if path is None:
            raise web.HTTPError(404)
        if path.suffix == ".html":
            return self._page(path.read_bytes())
        self.set_header(
            "Content-Type",
            _TYPES.get(path.suffix) or mimetypes.guess_type(uri)[0] or "application/octet-stream",
        )
        return self.write(path.read_bytes())


class _Review(_Handler):
    async def get(self, uri: str) -> None:
        snapshot, book = self.session.snapshot, self.get_argument("book", "")
        t, language = interface_strings(snapshot.settings), snapshot.settings.language
        flags = [flag for flag in Flags().read() if flag.book in snapshot.titles]
        if uri == "flags.xlsx":
            rows = [[f.book, snapshot.titles[f.book], f.volume, f.leaf, f.remark] for f in flags]
            self.set_header("Content-Disposition", "attachment; filename=flags.xlsx")
            self.set_header("Content-Type", "application/octet-stream")
            return self.write(xlsx_bytes([t("preview_flag_columns").split("|"), *rows]))
        found = [f for f in snapshot.findings if book in ("", f.book)]
        found.sort(key=lambda f: ("error", "warning", "info").index(f.rule.severity))
        findings = [
            {
                "severity": f.rule.severity,
                "words": phrase("preview.finding", title=f.rule.title, detail=f.detail).text(
                    language
                ),
                "place": f.place,
                "entry": f.entry,
                **{name: getattr(f, name) for name in ("book", "volume", "leaf")},
            }
            for f in found[:_MOST_FINDINGS]
        ]
        self.set_header("Content-Type", "application/json")
        state = {"stage": snapshot.stage, "problem": self.session.problem, "total": len(found)}
        return self.write(msgspec.json.encode({**state, "findings": findings, "flags": flags}))

    def post(self, uri: str) -> None:
        if self.request.headers.get("Origin") != f"http://{self.request.host}":
            raise web.HTTPError(403)
        try:
            Flags().set(msgspec.json.decode(self.request.body, type=Flag))
        except msgspec.DecodeError:
            raise web.HTTPError(400) from None


async def run_server(session: Session, port: int, ready: Callable[[str], None]) -> None:
    try:
        sockets = netutil.bind_sockets(port, "127.0.0.1")
    except (OSError, OverflowError) as error:
        raise GujiError(phrase("preview.port_refused", port=port, cause=error)) from error
    loop, threads = asyncio.get_running_loop(), ThreadPoolExecutor(16)
    session.on_change = lambda: loop.call_soon_threadsafe(_Reload.reload_all)
    application = web.Application(log_function=lambda _: None)
    shared = {"session": session, "threads": threads}
    # Any other host name is a page elsewhere that has pointed its own name at this machine.
    application.add_handlers(
        r"(127\.0\.0\.1|localhost)$",
        [
            (r"/livereload", _Reload),
            (r"/livereload\.js", LiveReloadJSHandler),
            (r"/_preview/(state|flags|flags\.xlsx)", _Review, shared),
            (r"/(.*)", _Handler, shared),
        ],
    )
    server = httpserver.HTTPServer(application, max_body_size=1 << 16)
    server.add_sockets(sockets)
    ready(f"http://127.0.0.1:{sockets[0].getsockname()[1]}/")
    try:
        while True:  # waking now and then lets Ctrl-C through on Windows
            await asyncio.sleep(0.5)
    finally:
        server.stop()
        threads.shutdown(wait=False, cancel_futures=True)
