"""A progress bar on standard error, with rate and time left."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

from guji.messages import Phrase
from guji.messages.language import language_for

T = TypeVar("T")

# In a log, a line now and then is enough.
_LOG_SECONDS = 30


class Progress:
    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._bar: Any = None

    def begin(self, label: Phrase, total: int, unit: Phrase) -> None:
        self.end()
        if self._shown and total:
            from tqdm import tqdm

            language = language_for(sys.stderr)
            interval = 0.2 if sys.stderr.isatty() else _LOG_SECONDS
            self._bar = tqdm(
                desc=label.text(language),
                total=total,
                unit=f" {unit.text(language)}",
                mininterval=interval,
                smoothing=0.05,
                maxinterval=max(interval, 10),
                file=sys.stderr,
            )

    def expect(self, total: int) -> None:
        """Correct the total, once it is known."""
        if self._bar is not None:
            self._bar.total = total

    def advance(self, count: int = 1) -> None:
        if self._bar is not None:
            # The total is an estimate from counting files.
            self._bar.total = max(self._bar.total, self._bar.n + count)
            self._bar.update(count)

    def counted(self, pending: Callable[[], T]) -> Callable[[], T]:
        """A job that advances the bar once it has been waited for."""

        def wait() -> T:
            result = pending()
            self.advance()
            return result

        return wait

    def end(self, *, complete: bool = True) -> None:
        if self._bar is not None:
            if complete:
                self._bar.total = self._bar.n
            self._bar.close()
            self._bar = None
