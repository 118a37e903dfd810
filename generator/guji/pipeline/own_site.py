from collections.abc import Sequence

from guji.model.findings import Finding
from guji.model.published import BookSummary
from guji.model.settings import Settings
from guji.work.task import Runner


def write_own_site(
    settings: Settings, runner: Runner, books: Sequence[BookSummary]
) -> list[Finding]:
    return []
