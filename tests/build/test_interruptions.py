"""Killed builds, full disks, crashing decoders and lost cluster workers."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time
from functools import partial

import pytest

import guji
from deliveries import BOOK, SAMPLES, tree_bytes, write_book
from guji.errors import InternalError
from guji.images.task import ScanTask
from guji.work.executor import LocalExecutor, open_executor

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


def edition(root, word):
    volumes = {f"{n:04d}": {"0001": f"天下{word}" * 2000} for n in range(1, 41)}
    return write_book(root, volumes)


@pytest.fixture(scope="module")
def editions(tmp_path_factory):
    """An old site, the sources of its next edition, and what a clean build of those gives."""
    root = tmp_path_factory.mktemp("editions")
    guji.build(edition(root / "old", "太平"), root / "old site")
    edition(root / "new", "大同")
    guji.build(root / "new", root / "new site")
    return root / "old site", root / "new", tree_bytes(root / "new site")


def assert_works(site):
    totals = [guji.search(word, site, offset=79_999).hits for word in ("太平", "大同")]
    assert sorted(map(len, totals)) == [0, 1]
    assert all(page.read_bytes().rstrip().endswith(b"</html>") for page in site.rglob("*.html"))


def files_written(site):
    return sum(path.read_bytes().count(b"\n") for path in site.glob(".guji/unfinished/*.journal"))


def wait_until(condition, process):
    deadline = time.monotonic() + 120
    while process.poll() is None and not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@posix_only
@pytest.mark.parametrize("seed", [1, 2])
def test_a_build_killed_at_random_moments_resumes_to_the_same_bytes(editions, tmp_path, seed):
    old, source, clean = editions
    site, rng, stopped = shutil.copytree(old, tmp_path / "site"), random.Random(seed), 0
    for stop in (signal.SIGKILL, signal.SIGINT, signal.SIGKILL):
        moment = files_written(site) + rng.randint(1, 18)
        command = [sys.executable, "-m", "guji", "build", source, "-o", site]
        with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL) as build:
            wait_until(lambda: files_written(site) >= moment, build)  # noqa: B023
            build.send_signal(stop)
            assert b"Traceback" not in build.communicate()[1]  # also waits for its workers
        stopped += build.returncode != 0
        assert_works(site)
    assert stopped
    guji.build(source, site)
    assert tree_bytes(site) == clean


@posix_only
def test_a_write_that_fails_leaves_the_earlier_site(editions, tmp_path, cli):
    import resource

    old, source, clean = editions
    site = shutil.copytree(old, tmp_path / "site")
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (25_000, 25_000))
    done = cli("build", source, "-o", site, preexec_fn=limit)
    assert done.returncode == 2 and "Free some space" in done.stderr
    assert_works(site)
    guji.build(source, site)
    assert tree_bytes(site) == clean


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(partial(os._exit, 9), "crashed"), (partial(time.sleep, 600), "did not finish")],
)
def test_a_decoder_that_crashes_or_hangs_costs_one_leaf(tmp_path, monkeypatch, fault, cause):
    victim = sorted(SAMPLES.glob("*/object/PDF/0002/*.pdf"))[1]
    submit = LocalExecutor.submit

    def sabotaged(self, job, seconds=None):
        task = job.args[0]
        if isinstance(task, ScanTask) and task.source.file.path == str(victim):
            return submit(self, fault, 1 if "finish" in cause else seconds)
        return submit(self, job, seconds)

    source, site = victim.parents[3], tmp_path / "site"
    with monkeypatch.context() as patch:
        patch.setattr(LocalExecutor, "submit", sabotaged)
        (error,) = guji.build(source, site).errors
    assert (error.path, error.leaf) == (str(victim), victim.stem)
    assert cause in error.detail.en
    before = set(site.rglob("*.jpg"))
    assert not guji.build(source, site).errors
    assert {
        path.name.split(".")[0].split("-")[0] for path in set(site.rglob("*.jpg")) - before
    } == {victim.stem}


def test_a_job_that_raises_does_not_harm_the_next():
    with open_executor(1) as executor:
        with pytest.raises(InternalError, match=r"ZeroDivisionError.*not in your files"):
            executor.submit(partial(divmod, 1, 0))()
        assert executor.submit(partial(divmod, 7, 2))() == (3, 1)


@posix_only
def test_a_cluster_gives_the_same_bytes_though_a_worker_is_killed(editions, tmp_path):
    import distributed

    _, source, clean = editions
    site = tmp_path / "site"
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers = list(client.run(os.getpid).values())
        command = [sys.executable, "-m", "guji", "build", source, "-o", site]
        with subprocess.Popen([*command, "--scheduler", cluster.scheduler_address]) as build:
            wait_until((site / "books" / BOOK / "0003.html").exists, build)
            assert not (site / "index.html").exists()
            os.kill(workers[0], signal.SIGKILL)
        assert build.returncode == 0
    assert tree_bytes(site) == clean
