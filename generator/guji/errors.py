"""The failure that stops a command."""

from guji.messages import Phrase, phrase


class GujiError(Exception):
    """Wrong usage, or nothing could be done. The message names the cause and the remedy."""

    exit_status = 2

    def __init__(self, message: Phrase | str) -> None:
        if isinstance(message, str):
            message = phrase("common.literal", en=message, zh=message)
        super().__init__(message)
        self.message = message
