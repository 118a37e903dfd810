"""Any failure as words for the page, since staff have no terminal to look at."""

import msgspec

from guji.errors import GujiError, InternalError
from guji.log import log
from guji.messages import Phrase, phrase
from guji.work.worker import JobLost


def problem_of(error: Exception) -> Phrase:
    if isinstance(error, GujiError):
        return error.message
    if isinstance(error, JobLost | OSError | msgspec.DecodeError):
        return phrase("desk.failed", cause=error)
    failure = InternalError.of(error)
    log.debug(failure.trace)
    return failure.message
