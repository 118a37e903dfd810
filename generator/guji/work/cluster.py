"""The executor for a Dask cluster whose machines share one file system."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any, TypeVar, cast

from guji.errors import GujiError, InternalError
from guji.log import log
from guji.messages import phrase
from guji.work.executor import Pending
from guji.work.worker import JobLost, Worker

T = TypeVar("T")

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_this_thread = threading.local()


def _run_isolated(job: Callable[[], T], seconds: float | None) -> tuple[T | None, Exception | None]:
    """On a Dask worker too, a job runs in a child, so that a bad file cannot take the worker."""
    if not hasattr(_this_thread, "worker"):
        _this_thread.worker = Worker()
    try:
        return _this_thread.worker.run(job, seconds), None
    except (JobLost, GujiError) as error:
        return None, error


def _installed_version() -> str:
    from importlib.metadata import version

    return version("guji")


class ClusterExecutor:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise GujiError(phrase("work.needs_dask")) from error
        dask: Any = distributed
        self._address = address
        self._killed: type[Exception] = dask.KilledWorker
        try:
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise GujiError(phrase("work.no_scheduler", address=address)) from error
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
            versions = set(self._client.run(_installed_version).values())
        except (TimeoutError, ImportError):
            versions = set()
        if versions != {_installed_version()}:
            self.close()
            raise GujiError(
                phrase("work.cluster_version", address=address, version=_installed_version())
            )
        self.slots: int = sum(self._client.nthreads().values())

    def submit(self, job: Callable[[], T], seconds: float | None = None) -> Pending[T]:
        future = self._client.submit(_run_isolated, job, seconds, pure=False)

        def wait() -> T:
            try:
                value, error = future.result()
            except self._killed:
                raise JobLost(phrase("work.job_crashed")) from None
            except (OSError, CancelledError) as lost:
                raise GujiError(phrase("work.scheduler_lost", address=self._address)) from lost
            if isinstance(error, InternalError):
                log.debug(error.trace)
            if error:
                raise error
            return cast(T, value)

        return wait

    def close(self) -> None:
        self._client.close()
