"""Times a cold search in a Chromium that no test driver is watching.

Playwright has the browser report every request to it, which costs milliseconds each and which no
reader's browser does. This asks for nothing but the time of the answer.
"""

import json
import subprocess
import tempfile
from typing import Any, NamedTuple, Self

from benchmarks.browser import WATCH, chromium_path, wait_until_idle

_FLAGS = (
    "--headless",
    "--no-sandbox",
    "--no-first-run",
    "--no-startup-window",
    "--disable-background-networking",
    "--disable-component-update",
    "--remote-debugging-pipe",
)
# Chromium speaks its protocol on descriptors 3 and 4.
_PIPED = 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1'


class Answer(NamedTuple):
    milliseconds: float  # from the start of navigation to the total and first hits, laid out
    found: list[str]  # what a peer's page says it found


class Stopwatch:
    def __enter__(self) -> Self:
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        words = (chromium_path(), *_FLAGS, f"--user-data-dir={self._profile.name}")
        self._browser = subprocess.Popen(
            ["sh", "-c", _PIPED, "sh", *words],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        self._unread, self._sent = b"", 0
        return self

    def __exit__(self, *_: object) -> None:
        self._browser.terminate()
        self._browser.communicate()
        self._profile.cleanup()

    def _send(self, method: str, session: str = "", **params: object) -> Any:
        self._sent += 1
        call = {"id": self._sent, "method": method, "params": params}
        self._browser.stdin.write(
            json.dumps(call | ({"sessionId": session} if session else {})).encode() + b"\0"
        )
        while True:
            while b"\0" not in self._unread:
                if not (data := self._browser.stdout.read(1 << 16)):
                    raise EOFError("Chromium has gone")
                self._unread += data
            message, self._unread = self._unread.split(b"\0", 1)
            if (reply := json.loads(message)).get("id") == self._sent:
                return reply["result"]

    def answer(self, address: str) -> Answer:
        """In a new window with nothing in its caches."""
        context = self._send("Target.createBrowserContext")
        window = {"width": 1440, "height": 900, "newWindow": True}
        target = self._send("Target.createTarget", url="about:blank", **context, **window)
        tab = self._send("Target.attachToTarget", flatten=True, **target)["sessionId"]
        self._send("Page.enable", tab)
        self._send("Page.addScriptToEvaluateOnNewDocument", tab, source=WATCH)
        wait_until_idle()
        self._send("Page.navigate", tab, url=address)
        script = "answered.then(([time]) => [time, window.found ?? []])"
        reply = self._send(
            "Runtime.evaluate", tab, expression=script, awaitPromise=True, returnByValue=True
        )
        self._send("Target.disposeBrowserContext", **context)
        return Answer(*reply["result"]["value"])
