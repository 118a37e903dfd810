"""Findings that several decoders raise alike."""

from collections.abc import Iterator
from contextlib import contextmanager

from msgspec.structs import replace

from guji import limits
from guji.errors import GujiError
from guji.messages import Phrase, phrase
from guji.model.findings import BadFile, Finding
from guji.rules import scans as rules


def truncated(path: str, kind: str | Phrase) -> BadFile:
    return BadFile(rules.TRUNCATED.at(path, phrase("scans.truncated", kind=kind)))


def damaged(path: str, kind: str, cause: str | Phrase) -> BadFile:
    return BadFile(rules.DAMAGED.at(path, phrase("scans.damaged", kind=kind, cause=cause)))


def complaint(error: Exception) -> str:
    """A decoder's own words, without the stream's address, which differs from run to run."""
    return str(error).rpartition(">")[2].strip(": ") or type(error).__name__


@contextmanager
def in_decoder(path: str, kind: str) -> Iterator[None]:
    """Blame the file for what a decoding library raises. Put only the library's calls inside.

    Their errors share no base class: Pillow alone answers bad data with a dozen built-in ones.
    """
    try:
        yield
    except (BadFile, GujiError):  # from the stream that the library reads
        raise
    except Exception as error:
        raise damaged(path, kind, complaint(error)) from error


def on_page(finding: Finding, page: int) -> Finding:
    return replace(finding, detail=phrase("scans.on_page", page=page, detail=finding.detail))


def many_pages(path: str, count: int) -> Finding:
    return rules.MANY_PAGES.at(path, phrase("scans.many_pages", count=count))


def require_usable_size(path: str, kind: str, width: int, height: int) -> None:
    """Refuse by the header's word, before any memory is spent."""
    if width < 1 or height < 1:
        raise damaged(path, kind, phrase("scans.no_size"))
    if width * height > limits.SCAN_PIXELS:
        detail = phrase(
            "scans.too_many_pixels", width=width, height=height, limit=limits.SCAN_PIXELS
        )
        raise BadFile(rules.TOO_MANY_PIXELS.at(path, detail))
