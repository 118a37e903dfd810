"""Running a check's jobs so that one that fails costs only its own file."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from guji.errors import GujiError, InternalError
from guji.log import log
from guji.messages import phrase
from guji.model.findings import Finding
from guji.rules.scans import DECODER_LOST
from guji.rules.site import OWN_FAULT
from guji.work.executor import Executor, Pending
from guji.work.worker import JobLost

Result = TypeVar("Result")


def start_job(
    executor: Executor, job: Callable[[], Result], path: str, seconds: float | None = None
) -> Pending[Result | Finding]:
    """Waiting for it gives the job's result, or the finding that says why there is none."""
    pending = executor.submit(job, seconds)

    def wait() -> Result | Finding:
        try:
            return pending()
        except JobLost as error:
            return DECODER_LOST.at(path, phrase("check.job_lost", cause=error))
        except InternalError as error:
            return _own_fault(path, error)

    return wait


def guarded(findings: Iterator[Finding], path: str) -> Iterator[Finding]:
    """The findings of a check that runs in this process, ending in guji's own fault if it fails."""
    try:
        yield from findings
    except (GujiError, MemoryError, OSError):
        raise
    except Exception as error:
        failure = InternalError.of(error)
        log.debug(failure.trace)
        yield _own_fault(path, failure)


def _own_fault(path: str, error: InternalError) -> Finding:
    return OWN_FAULT.at(path, phrase("common.own_fault", cause=error.cause))
