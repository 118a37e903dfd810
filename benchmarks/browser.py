"""Chromium, and a loopback server that counts what it sends."""

import os
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

# Notes when a search is done, and the longest time the page could not respond.
WATCH = """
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


def chromium_path() -> str:
    return os.environ.get("GUJI_CHROMIUM", "chromium")


@contextmanager
def chromium() -> Iterator[Browser]:
    path = shutil.which(chromium_path())
    with sync_playwright() as driver, driver.chromium.launch(executable_path=path) as browser:
        yield browser


@contextmanager
def cold_page(browser: Browser) -> Iterator[Page]:
    """A window with nothing in its caches."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        context.set_default_timeout(300_000)
        context.add_init_script(WATCH)
        page = context.new_page()
        wait_until_idle()
        yield page


def _browser_seconds() -> float:
    """The processor time of all the processes that this one started."""
    seconds = 0.0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:2])
    return seconds


def wait_until_idle() -> None:
    """A new window draws its own toolbar for about a second, on every core there is."""
    quiet, used = 0, _browser_seconds()
    for _ in range(100):
        time.sleep(0.1)
        before, used = used, _browser_seconds()
        quiet = quiet + 1 if used - before < 0.025 else 0
        if quiet == 2:
            return


def answer(page: Page, address: str) -> tuple[float, int]:
    """Milliseconds from the start of navigation to the total and first hits; and the total."""
    page.goto(address, wait_until="commit")
    milliseconds, total = page.evaluate("answered")
    return milliseconds, total


class Handler(SimpleHTTPRequestHandler):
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
    handler = Handler

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), partial(self.handler, directory=str(folder)))
        self.sent: list[int] = []
        self.root = f"http://127.0.0.1:{self.server_port}/"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, *arguments: Any) -> None:
        pass  # a closed window drops its connections

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()
