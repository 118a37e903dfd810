"""Chromium, and a loopback server that counts what it sends."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

# Notes when a search is done, and the longest time the page could not respond.
_WATCH = """
window.longest = 0;
new PerformanceObserver((list) => {
  for (const task of list.getEntries()) longest = Math.max(longest, task.duration);
}).observe({ type: "longtask", buffered: true });
window.answered = new Promise((resolve) => {
  new MutationObserver(() => {
    const total = document.querySelector("[data-total]")?.dataset.total;
    if (total) resolve([performance.now(), Number(total)]);
  }).observe(document, { subtree: true, attributeFilter: ["data-total"] });
});
"""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        path = os.environ.get("GUJI_CHROMIUM") or shutil.which("chromium")
        with playwright.chromium.launch(executable_path=path) as browser:
            yield browser


@contextmanager
def cold_page(browser: Browser) -> Iterator[Page]:
    """A window with nothing in its caches."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        context.set_default_timeout(300_000)
        context.add_init_script(_WATCH)
        page = context.new_page()
        page.wait_for_timeout(300)  # for the new process to finish starting
        yield page


def answer(page: Page, address: str) -> tuple[float, int]:
    """Milliseconds from the start of navigation to the total and first hits; and the total."""
    page.goto(address, wait_until="commit")
    milliseconds, total = page.evaluate("answered")
    return milliseconds, total


class _Handler(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: "Server"

    def send_header(self, keyword: str, value: str) -> None:
        if keyword == "Content-Length":
            self.server.sent.append(int(value))
        super().send_header(keyword, value)

    def log_message(self, *arguments: Any, **_: Any) -> None:
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=str(folder)))
        self.sent: list[int] = []
        self.root = f"http://127.0.0.1:{self.server_port}/"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, *arguments: Any) -> None:
        pass  # a closed window drops its connections

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()
