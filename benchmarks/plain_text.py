"""The corpus by a plain scan that shares no code with guji's readers or index."""

import random
import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from functools import cache
from pathlib import Path

Place = tuple[str, str, str]  # book, volume, leaf
BLANK = "[=此叶为空白叶页=]"
_BREAK = "\0"


def leaf_texts(corpus: Path) -> dict[Place, str]:
    texts = {}
    for path in sorted(corpus.rglob("*.txt")):
        owner = path.parts[-3] if path.parts[-3] != "TXT" else path.parts[-5]
        texts[owner, path.parent.name, path.stem] = path.read_text("utf-8").replace(BLANK, "")
    return texts


@cache
def _is_text(character: str) -> bool:
    return unicodedata.category(character)[0] not in "PZ" and not character.isspace()


class PlainText:
    """The main text and the notes of every book, each as one string."""

    def __init__(self, corpus: Path) -> None:
        texts = leaf_texts(corpus)
        self.places = list(texts)
        skipped = {ord(c): None for c in set("".join(texts.values())) if not _is_text(c)}
        leaves: tuple[list[str], list[str]] = ([], [])
        book = ""
        for place, text in texts.items():
            main = notes = _BREAK if place[0] != book else ""
            book = place[0]
            for number, part in enumerate(re.split("（([^）]*)）", text)):
                part = part.translate(skipped)
                if number % 2:
                    notes += part
                elif part:
                    main, notes = main + part, notes + _BREAK
            leaves[0].append(main)
            leaves[1].append(notes)
        self.streams = ["".join(stream) for stream in leaves]
        self.starts: list[list[int]] = [[0], [0]]
        for starts, stream in zip(self.starts, leaves, strict=True):
            for text in stream:
                starts.append(starts[-1] + len(text))

    def hits(self, forms: list[str]) -> Counter[Place]:
        """Occurrences by the leaf they start on. `forms` has the choices for each character."""
        first, *rest = (f"[{re.escape(choices)}]" for choices in forms)
        pattern = re.compile(f"{first}(?={''.join(rest)})")
        return Counter(
            self.places[bisect_right(starts, found.start()) - 1]
            for stream, starts in zip(self.streams, self.starts, strict=True)
            for found in pattern.finditer(stream)
        )

    def random_quotations(self, count: int, size: int) -> list[str]:
        """Main text with one character changed and one left out, the same on every run."""
        rng, main = random.Random(1), self.streams[0]
        quotations: list[str] = []
        while len(quotations) < count:
            start = rng.randrange(len(main))
            characters = list(main[start : start + size + 1])
            characters[rng.randrange(size)] = rng.choice(main)
            del characters[rng.randrange(size)]
            if _BREAK not in characters + list(main[start : start + size + 1]):
                quotations.append("".join(characters))
        return quotations

    def random_phrases(self, count: int) -> list[str]:
        """Two to five characters from anywhere in the main text, the same on every run."""
        rng, main = random.Random(1), self.streams[0]
        phrases: list[str] = []
        while len(phrases) < count:
            start = rng.randrange(len(main))
            phrase = main[start : start + rng.randint(2, 5)]
            if _BREAK not in phrase and "〓" not in phrase:
                phrases.append(phrase)
        return phrases
