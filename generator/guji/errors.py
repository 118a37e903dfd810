"""Failures that stop a command, and the one that costs a single file."""

from guji.model.findings import Finding


class GujiError(Exception):
    """Wrong usage, or nothing could be done. The message names the cause and the remedy."""

    exit_status = 2


class BadFile(Exception):
    """One source file cannot be used. The caller keeps the finding and goes on."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding
