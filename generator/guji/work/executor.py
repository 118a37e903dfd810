"""Where jobs run: local processes, or a cluster. A job is a picklable function of no arguments."""

import os
import queue
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import Protocol, TypeVar

from guji.errors import GujiError
from guji.messages import phrase
from guji.work.worker import Worker

T = TypeVar("T")
Context = TypeVar("Context")

# Calling it waits for the job. It raises JobLost if the job's process crashed or hung, and
# InternalError if the job raised anything but a GujiError.
Pending = Callable[[], T]

_WAIT_SECONDS = 0.1


class Executor(Protocol):
    @property
    def slots(self) -> int: ...

    def submit(self, job: Callable[[], T], seconds: float | None = None) -> Pending[T]: ...

    def close(self) -> None: ...


def _wait_for(future: Future[T]) -> T:
    """In short waits, since on Windows Ctrl-C cannot interrupt one."""
    while True:
        with suppress(TimeoutError):
            future.exception(_WAIT_SECONDS)
            break
    return future.result()


class LocalExecutor:
    def __init__(self, slots: int) -> None:
        self.slots = slots
        self._workers = [Worker() for _ in range(slots)]
        # Last in, first out: a small build starts only the processes it needs.
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(slots)

    def submit(self, job: Callable[[], T], seconds: float | None = None) -> Pending[T]:
        return partial(_wait_for, self._threads.submit(self._run, job, seconds))

    def _run(self, job: Callable[[], T], seconds: float | None) -> T:
        worker = self._idle.get()
        try:
            return worker.run(job, seconds)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for _ in range(2):  # a thread may have been starting its worker the first time
            for worker in self._workers:
                worker.stop()
            self._threads.shutdown()


class InThisProcess:
    """For work that is itself a job, and so has a process of its own already."""

    slots = 1

    def submit(self, job: Callable[[], T], seconds: float | None = None) -> Pending[T]:
        return job

    def close(self) -> None:
        pass


def core_count() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@contextmanager
def open_executor(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    if jobs is not None and jobs < 1:
        raise GujiError(phrase("work.too_few_jobs", jobs=jobs))
    executor: Executor
    if scheduler:
        from guji.work.cluster import ClusterExecutor

        executor = ClusterExecutor(scheduler)
    else:
        executor = LocalExecutor(jobs or core_count())
    try:
        yield executor
    finally:
        executor.close()


def in_order(
    groups: Iterable[tuple[Context, Iterable[Pending[T]]]], executor: Executor
) -> Iterator[tuple[Context, list[T]]]:
    """Each group's results, in order. Groups are drawn only as fast as the slots need them."""
    ahead: deque[Pending[T] | tuple[Context]] = deque()
    results: list[T] = []

    def drain(keep: int) -> Iterator[tuple[Context, list[T]]]:
        nonlocal results
        while len(ahead) > keep:
            item = ahead.popleft()
            if isinstance(item, tuple):
                yield item[0], results
                results = []
            else:
                results.append(item())

    window = 16 * executor.slots
    for context, jobs in groups:
        for pending in jobs:
            ahead.append(pending)
            yield from drain(window)
        ahead.append((context,))
        yield from drain(window)
    yield from drain(0)
