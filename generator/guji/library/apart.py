"""Running what opens an untrusted file in other processes, so that a crash costs only that file."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from guji import limits
from guji.errors import InternalError
from guji.messages import phrase
from guji.model.findings import BadFile, Finding
from guji.rules.scans import DECODER_LOST
from guji.rules.site import OWN_FAULT

T = TypeVar("T")


class Apart:
    def __init__(self, processes: int | None) -> None:
        self._processes = processes

    def __call__(self, jobs: Sequence[tuple[str, Callable[[], T]]]) -> list[T | Finding]:
        if not jobs:
            return []
        from guji.work.executor import open_executor
        from guji.work.worker import JobLost

        results: list[T | Finding] = []
        with open_executor(self._processes) as executor:
            started = [
                executor.submit(partial(_attempt, job), limits.SCAN_SECONDS) for _, job in jobs
            ]
            for (path, _), pending in zip(jobs, started, strict=True):
                try:
                    results.append(pending())
                except JobLost as error:
                    results.append(DECODER_LOST.at(path, phrase("scans.decoder_lost", cause=error)))
                except InternalError as error:
                    results.append(
                        OWN_FAULT.at(path, phrase("common.own_fault", cause=error.cause))
                    )
        return results


def _attempt(job: Callable[[], T]) -> T | Finding:
    try:
        return job()
    except BadFile as error:
        return error.finding
