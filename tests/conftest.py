"""Fixtures for all tests: the command line, real Chromium, and sites on file:// and HTTP."""

import os
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

import pytest

import guji
from deliveries import REPOSITORY, SHARED


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["GUJI_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["GUJI_DATA_DIR"] = str(tmp_path_factory.mktemp("data"))


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("../shared is absent")
    return SHARED


@pytest.fixture(scope="session")
def cli():
    """Runs `guji` as a user would, and fails the test on a traceback."""

    def run(*words, env=None, encoding="utf-8", **options):
        done = subprocess.run(
            [sys.executable, "-m", "guji", *map(str, words)],
            capture_output=True,
            encoding=encoding,
            env=os.environ | {"PYTHONIOENCODING": encoding} | (env or {}),
            **options,
        )
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def sample_site(tmp_path_factory, private_cache):
    """The samples in content/, built once. Do not change it."""
    site = tmp_path_factory.mktemp("sample") / "古籍 site"
    assert not guji.build(REPOSITORY / "content", site).errors
    return site


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("GUJI_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A desktop window. An uncaught script error fails the test."""
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    context.set_default_timeout(20_000)
    tab = context.new_page()
    errors = []
    tab.on("pageerror", lambda error: errors.append(error.stack or str(error)))
    yield tab
    context.close()
    assert not errors


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def serve():
    """Serves a folder on loopback under a sub-path, and gives its address with a final slash."""
    servers = {}

    def address(site):
        site = Path(site)
        if site not in servers:
            handler = partial(_QuietHandler, directory=site.parent)
            servers[site] = ThreadingHTTPServer(("127.0.0.1", 0), handler)
            threading.Thread(target=servers[site].serve_forever, args=(0.02,), daemon=True).start()
        return f"http://127.0.0.1:{servers[site].server_port}/{quote(site.name)}/"

    yield address
    for server in servers.values():
        server.shutdown()
        server.server_close()


@pytest.fixture(params=["file", "http"])
def open_site(request, serve):
    """Runs a test twice. Gives a built site's address, with a final slash."""
    return serve if request.param == "http" else lambda site: f"{Path(site).as_uri()}/"


@pytest.fixture
def generated_doc():
    """Compares the end of a page in docs/ with the code's text. GUJI_WRITE_DOCS=1 updates it."""

    def compare(name, text):
        path, mark = REPOSITORY / "docs" / name, "<!-- generated from the code -->\n"
        expected = f"{path.read_text('utf-8').partition(mark)[0]}{mark}\n{text}\n"
        if os.environ.get("GUJI_WRITE_DOCS"):
            path.write_text(expected, "utf-8")
        assert path.read_text("utf-8") == expected, "run this test with GUJI_WRITE_DOCS=1"

    return compare
