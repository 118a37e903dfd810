"""A child process that runs jobs one at a time, and the handle that starts and stops it.

Process pools break as a whole when a decoder crashes, cannot stop one that hangs, and re-import
the caller's main module on Windows. A plain child per job slot has none of these faults.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from guji.errors import GujiError, InternalError
from guji.log import log
from guji.messages import phrase

T = TypeVar("T")

# The child takes its import path from the parent, so both run the same guji.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from guji.work.worker import serve; serve()"
)
_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # Or glibc hands each scan's buffers back to the system, which then clears new ones.
    "MALLOC_MMAP_THRESHOLD_": str(128 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(256 << 20),
}


class JobLost(Exception):
    """A job's process crashed, hung or ran out of memory. Other jobs are unharmed."""


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> "subprocess.Popen[bytes]":
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT,
            )
            assert self._process.stdin
            pickle.dump(sys.path, self._process.stdin)
        return self._process

    def run(self, job: Callable[[], T], seconds: float | None) -> T:
        process = self.start()
        assert process.stdin and process.stdout
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            process.kill()

        timer = threading.Timer(seconds, expire) if seconds else None
        try:
            if timer:
                timer.start()
            pickle.dump(pickle.dumps(job), process.stdin)
            process.stdin.flush()
            value, error = pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            if seconds and expired.is_set():
                raise JobLost(phrase("work.job_hung", seconds=seconds)) from None
            raise JobLost(phrase("work.job_crashed")) from None
        finally:
            if timer:
                timer.cancel()
        if isinstance(error, InternalError):
            log.debug(error.trace)
        if error:
            raise error
        return cast(T, value)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes and waits
                pass


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    # Jobs make many small objects and few cycles.
    gc.set_threshold(50_000)
    replies = os.fdopen(os.dup(1), "wb")
    # What a decoder prints must land neither among the replies nor among guji's own messages.
    sys.stdout = sys.stderr = os.fdopen(os.dup(2), "w", encoding="utf-8", buffering=1)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    threading.Thread(target=_die_with_parent, args=(os.getppid(),), daemon=True).start()
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        while True:
            replies.write(pickle.dumps(_attempt(pickle.load(sys.stdin.buffer))))
            replies.flush()
    os._exit(0)


def _die_with_parent(parent: int) -> None:
    """The worker of a killed build must not go on writing beside the next build."""
    if sys.platform == "win32":
        import _winapi

        process = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
        _winapi.WaitForSingleObject(process, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.05)
    os._exit(1)


def _attempt(job: bytes) -> tuple[Any, Exception | None]:
    try:
        return pickle.loads(job)(), None
    except GujiError as error:
        return None, error
    except MemoryError:
        return None, JobLost(phrase("work.job_out_of_memory"))
    except Exception as error:
        return None, InternalError.of(error)
