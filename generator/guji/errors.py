"""The failures that stop a command."""

import traceback

from guji.messages import Phrase, phrase


class GujiError(Exception):
    """Wrong usage, or nothing could be done. The message names the cause and the remedy."""

    exit_status = 2

    def __init__(self, message: Phrase) -> None:
        super().__init__(message)
        self.message = message


class InternalError(GujiError):
    """An exception in guji's own code. It says nothing about the file that was being read."""

    cause = ""  # the exception, in one line
    trace = ""

    @classmethod
    def of(cls, error: Exception) -> "InternalError":
        cause = f"{type(error).__name__}: {error}"
        failure = cls(phrase("common.internal_error", cause=cause))
        failure.cause = cause
        failure.trace = "".join(traceback.format_exception(error))
        return failure
