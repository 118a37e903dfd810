"""Browsers that Playwright cannot drive: Chrome 86, and the system's Firefox and WebKitGTK."""

import json
import os
import select
import shutil
import socket
import subprocess
import tarfile
import time
from base64 import b64decode
from contextlib import contextmanager
from pathlib import Path

from deliveries import REPOSITORY

PATIENCE = 30  # seconds


class Tab:
    """What the tests need of any browser. A subclass gives `_navigate`, `_run` and the rest."""

    def open(self, url):
        # An address that differs only in its fragment would not load the page anew.
        self._navigate("about:blank")
        self._navigate(url)
        self.wait("location.protocol !== 'about:' && document.readyState === 'complete'")

    def evaluate(self, expression):
        """The expression's value in the page, with `$` and `$$` to find elements."""
        script = f"""(() => {{
          const $ = (selector) => document.querySelector(selector);
          const $$ = (selector) => Array.from(document.querySelectorAll(selector));
          try {{ return JSON.stringify({{ value: ({expression}) }}); }}
          catch (error) {{ return JSON.stringify({{ error: String(error) }}); }}
        }})()"""
        answer = json.loads(self._run(script) or '{"error": "the page went away"}')
        if "error" in answer:
            raise PageError(answer["error"])
        return answer.get("value")

    def wait(self, expression):
        """The expression's value, once that is true."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            try:
                if last := self.evaluate(expression):
                    return last
            except PageError as error:
                last = error
            time.sleep(0.05)
        raise AssertionError(f"{expression} is still {last!r}")

    def click(self, selector):
        self.wait(f"$({selector!r}) !== null")
        self.evaluate(f"$({selector!r}).click()")

    def press(self, key):
        event = f"new KeyboardEvent('keydown', {{ key: {key!r}, bubbles: true }})"
        self.evaluate(f"document.activeElement.dispatchEvent({event})")


class PageError(Exception):
    pass


class _DevToolsTab(Tab):
    def __init__(self, commands, answers):
        self._commands, self._answers = commands, answers
        self._number, self._unread, self._session = 0, b"", {}
        target = self._call("Target.createTarget", url="about:blank")
        self._session = self._call("Target.attachToTarget", flatten=True, **target)

    def _call(self, method, **parameters):
        self._number += 1
        command = {"id": self._number, "method": method, "params": parameters} | self._session
        self._commands.write(json.dumps(command).encode() + b"\0")
        while True:
            while b"\0" not in self._unread:
                is_ready, _, _ = select.select([self._answers], [], [], PATIENCE)
                assert is_ready, f"Chrome does not answer {method}"
                piece = self._answers.read(1 << 20)
                assert piece, "Chrome has stopped"
                self._unread += piece
            message, _, self._unread = self._unread.partition(b"\0")
            if (answer := json.loads(message)).get("id") == self._number:
                return answer.get("result", {})

    def _navigate(self, url):
        self._call("Page.navigate", url=url)

    def _run(self, script):
        return self._call("Runtime.evaluate", expression=script).get("result", {}).get("value")

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self._call("Emulation.setDeviceMetricsOverride", **size)

    def screenshot(self):
        return b64decode(self._call("Page.captureScreenshot")["data"])


def _chrome_86_program():
    """GUJI_CHROME_86, or else the program in the archive that `tasks.py test` fetches."""
    if named := os.environ.get("GUJI_CHROME_86"):
        return named
    program = REPOSITORY / "node_modules" / "chrome-86"
    if not program.is_file():
        import brotli

        archives = list(program.parent.glob("chrome-aws-lambda-*.tgz"))
        assert archives, "run python3 tasks.py test, which fetches Chrome 86"
        with tarfile.open(archives[0]) as archive:
            packed = archive.extractfile("package/bin/chromium.br").read()
        partial = program.with_suffix(f".{os.getpid()}")
        partial.write_bytes(brotli.decompress(packed))
        partial.chmod(0o755)
        partial.replace(program)
    return program


@contextmanager
def chrome86(profile):
    flags = (
        "--headless --no-sandbox --no-zygote --single-process --disable-gpu --no-first-run "
        "--disable-dev-shm-usage --disable-background-networking --disable-component-update "
        "--disable-software-rasterizer --remote-debugging-pipe "
        # On a busy machine the first page would otherwise ask for a GPU for ever.
        "--disable-gpu-compositing"
    )
    # Chrome reads its commands from descriptor 3 and answers on 4.
    shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
    command = [*shell, _chrome_86_program(), *flags.split(), f"--user-data-dir={profile}"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, **pipes) as process:
        try:
            yield _DevToolsTab(process.stdin, process.stdout)
        finally:
            process.kill()


class _MarionetteTab(Tab):
    def __init__(self, driver):
        self._driver = driver

    def _navigate(self, url):
        self._driver.navigate(url)

    def _run(self, script):
        from marionette_driver.errors import JavascriptException

        try:
            return self._driver.execute_script(f"return {script}", sandbox=None)
        except JavascriptException as error:  # the page was left meanwhile
            raise PageError(error) from error

    def resize(self, width, height):
        self._driver.set_window_rect(width=width, height=height)

    def screenshot(self):
        return self._driver.screenshot(format="binary", full=False)


@contextmanager
def firefox(profile):
    from marionette_driver.marionette import Marionette

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    preferences = {
        # What is recommended for automation would let local files share one storage.
        "remote.prefs.recommended": False,
        "marionette.port": port,
        "app.normandy.enabled": False,
        "app.update.disabledForTesting": True,
        "browser.aboutwelcome.enabled": False,
        "browser.newtabpage.enabled": False,
        "browser.startup.homepage_override.mstone": "ignore",
        "browser.startup.page": 0,
        "datareporting.policy.dataSubmissionEnabled": False,
        "network.captive-portal-service.enabled": False,
        "network.connectivity-service.enabled": False,
        "network.dns.disabled": True,
        "toolkit.telemetry.enabled": False,
    }
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
    Path(profile, "user.js").write_text("".join(lines), "utf-8")
    program = shutil.which("firefox") or "firefox-esr"
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            driver = Marionette("127.0.0.1", port=port)
            driver.start_session(timeout=120)
            yield _MarionetteTab(driver)
            driver.delete_session()
        finally:
            process.terminate()


class _SeleniumTab(Tab):
    def __init__(self, driver):
        self._driver = driver

    def _navigate(self, url):
        self._driver.get(url)

    def _run(self, script):
        from selenium.common import JavascriptException, NoSuchFrameException

        try:
            return self._driver.execute_script(f"return {script}")
        except (JavascriptException, NoSuchFrameException) as error:  # the page was left meanwhile
            raise PageError(error) from error

    def resize(self, width, height):
        self._driver.set_window_size(width, height)

    def screenshot(self):
        return self._driver.get_screenshot_as_png()


@contextmanager
def webkit(profile):
    """It needs a display. The driver makes a profile of its own."""
    from selenium import webdriver

    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"))
    with webdriver.WebKitGTK(options=options, service=service) as driver:
        yield _SeleniumTab(driver)


ENGINES = {"chrome86": chrome86, "firefox": firefox, "webkit": webkit}
