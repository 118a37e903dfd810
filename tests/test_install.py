"""Installed outside the checkout, guji builds a site, theme included."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from deliveries import REPOSITORY

# No test needs the network: the build backend and the dependencies come from this environment.
OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation")
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("GIT_", "PYTHON"))
}


def run(*command, cwd):
    done = subprocess.run(
        command, cwd=cwd, env=ENVIRONMENT, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree's product, committed to a repository of its own."""
    copy = tmp_path_factory.mktemp("repository")
    for folder in ("generator", "themes"):
        shutil.copytree(REPOSITORY / folder, copy / folder)
    for file in filter(Path.is_file, REPOSITORY.glob("[!.]*")):
        shutil.copy(file, copy)
    shutil.copy(REPOSITORY / ".gitignore", copy)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (("init",), ("add", "."), ("commit", "--no-gpg-sign", "--no-verify", "-m", "All")):
        run("git", *identity, *words, cwd=copy)
    return copy


def borrowing_environment(folder):
    """The scripts folder of a new environment that sees this one's packages, but not its guji."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    # A folder named in a .pth file is searched, but its own .pth files are not read.
    borrowed = str(Path(pytest.__file__).parents[1])
    Path(paths["purelib"], "borrowed.pth").write_text(borrowed, encoding="utf-8")
    return Path(paths["scripts"])


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_build_after_installing(tmp_path, repository, origin):
    requirement = f"git+{repository.as_uri()}"
    if origin == "wheel":  # by way of the source distribution, as a release is made
        run(sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, cwd=repository)
        [requirement] = tmp_path.glob("*.whl")
    scripts = borrowing_environment(tmp_path / "environment")
    python, guji = (shutil.which(name, path=scripts) for name in ("python", "guji"))
    assert guji is None
    run(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", requirement, cwd=tmp_path)
    location = run(python, "-X", "utf8", "-c", "import guji; print(guji.__file__)", cwd=tmp_path)
    assert Path(location.strip()).is_relative_to(tmp_path)

    shutil.copytree(REPOSITORY / "content/samples/999913020260902", tmp_path / "delivery")
    guji = shutil.which("guji", path=scripts)
    run(guji, "build", "delivery", "-o", "site", cwd=tmp_path)

    site, static = tmp_path / "site", REPOSITORY / "themes/default/static"
    assert "烏有齋叢書" in (site / "index.html").read_text(encoding="utf-8")
    assert list(site.glob("books/*/images/0001/0002B.screen.jpg"))
    shipped = {path.read_bytes() for path in site.rglob("*") if path.is_file()}
    theme_files = [path for path in static.rglob("*") if path.is_file()]
    assert theme_files
    assert [path for path in theme_files if path.read_bytes() not in shipped] == []
    # The variant tables are data files, which a wheel can lose without any import failing.
    assert "硯" in run(python, "-X", "utf8", "-m", "guji", "search", "砚", cwd=tmp_path)
