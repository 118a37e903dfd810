"""Rules, and findings as data: which rule, where, and what was seen."""

from typing import Literal

from msgspec import Struct

Severity = Literal["error", "warning", "info"]


class Phrase(Struct, frozen=True):
    """A message in English and in simplified Chinese."""

    en: str
    zh: str


class Rule(Struct, frozen=True, kw_only=True):
    """Something a source should satisfy. `id` is public and never changes."""

    id: str
    clause: str
    title: Phrase
    remedy: Phrase
    severity: Severity = "error"
    # What `build` makes of it: an error when the site has a gap, a warning when guji had to
    # guess, nothing when the site is as good as from a clean file.
    in_build: Literal["error", "warning"] | None = None

    def at(
        self,
        path: str,
        en: str,
        zh: str,
        *,
        line: int = 0,
        book: str = "",
        volume: str = "",
        leaf: str = "",
        entry: int | None = None,
    ) -> "Finding":
        return Finding(self, path, Phrase(en, zh), line, book, volume, leaf, entry)


class Finding(Struct, frozen=True):
    rule: Rule
    path: str
    detail: Phrase
    line: int = 0
    book: str = ""
    volume: str = ""
    leaf: str = ""
    entry: int | None = None  # index into the book's contents
    count: int = 1  # how many errors it stands for in a rate

    @property
    def place(self) -> str:
        return f"{self.path}:{self.line}" if self.line else self.path

    def __str__(self) -> str:
        return f"{self.place}: {self.detail.en}. {self.rule.remedy.en} [{self.rule.id}]"
