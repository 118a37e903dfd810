"""The file in which colleagues pass their decisions to one another."""

from collections.abc import Collection

import msgspec
from msgspec import Struct

from guji.decisions.decision import Decision, Dismiss, Undo
from guji.decisions.store import Store
from guji.errors import GujiError
from guji.messages import phrase

_FORMAT = 1


class _Header(Struct):
    format: int


class _Share(_Header):
    decisions: list[Decision]


class Merged(Struct, frozen=True):
    """What a merge did. Dismissals and undoings are counted, since they can clear a delivery."""

    added: int
    dismissals: int
    undoings: int
    known: int
    other_books: int
    reviewers: list[str]


def export_share(store: Store, books: Collection[str]) -> bytes:
    decisions = [decision for book in books for decision in store.history(book)]
    return msgspec.json.encode(_Share(format=_FORMAT, decisions=decisions))


def merge_share(store: Store, books: Collection[str], content: bytes) -> Merged:
    """Take a file's decisions about these books. Merging again, or in any order, does no harm."""
    try:
        if (version := msgspec.json.decode(content, type=_Header).format) != _FORMAT:
            raise GujiError(phrase("review.later_share", format=version))
        decisions = msgspec.json.decode(content, type=_Share).decisions
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise GujiError(phrase("review.not_a_share", cause=str(error)[:200])) from error
    wanted = [decision for decision in decisions if decision.place.book in books]
    added = store.add(wanted)
    return Merged(
        added=len(added),
        dismissals=sum(isinstance(decision.act, Dismiss) for decision in added),
        undoings=sum(isinstance(decision.act, Undo) for decision in added),
        known=len(wanted) - len(added),
        other_books=len(decisions) - len(wanted),
        reviewers=sorted({decision.reviewer for decision in added if decision.reviewer}),
    )
