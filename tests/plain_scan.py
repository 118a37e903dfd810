"""Random books, and search by a plain scan of what was put into them.

The scan shares no code with guji: it works on the characters before they are written as TXT.
"""

import random
import re
from collections import Counter
from typing import NamedTuple

from deliveries import write_book

# What each typed character must find, by the rule for variants.
FORMS = {
    "会": "会會㑹",
    "會": "會会㑹",
    "㑹": "㑹會会",
    "发": "发發髮",
    "發": "發发",
    "髮": "髮发",
    "\u8c48": "\u8c48\uf900",
    "\uf900": "\uf900\u8c48",
}
ALPHABET = [*"天天天下下之之之〓", *FORMS, "\U0002a6a5", "\U000323ae", "\ue000"]
NOISE = ["，", "。", "　", "\n", " ", "「", "\ufe00"]
MARKER = "[=此处文字模糊=]"
BLANK = "[=此叶为空白叶页=]"


def is_by_machine(leaf):
    """The tests that use these books mark such leaves as read by machine."""
    return leaf[-2:] in ("2B", "3A", "6B")


class Character(NamedTuple):
    text: str
    book: str
    volume: str
    leaf: str
    offset: int
    note: bool


class Library:
    """`passages` are the stretches of a stream within which a match may lie."""

    def __init__(self, root, seed, books=3, leaves=12):
        self.random = random.Random(seed)
        self.passages = []
        self.years = {}
        for number in range(books):
            self._add_book(root, f"99991302026{number + 1:04d}", leaves)

    def _add_book(self, root, book, count):
        rng, volumes = self.random, {}
        open_passages = {False: [], True: []}

        def end(note):
            self.passages.append(open_passages[note])
            open_passages[note] = []

        for volume in ("0001", "0002"):
            volumes[volume], in_note = {}, False
            for number in range(count):
                leaf, text, offset = f"{number // 2 + 1:04d}{'AB'[number % 2]}", "", 0
                if number < count - 1 and rng.random() < 0.1:
                    volumes[volume][leaf] = BLANK
                    continue
                for _ in range(rng.randint(1, 30)):
                    roll = rng.random()
                    if roll < 0.12:
                        text += "）" if in_note else "（"
                        in_note = not in_note
                    elif roll < 0.22:
                        text += rng.choice(NOISE)
                    elif roll < 0.24:
                        text += MARKER
                        for stream in {True, in_note}:
                            end(stream)
                    else:
                        character = rng.choice(ALPHABET)
                        text += character
                        if not in_note:
                            end(True)
                        place = Character(character, book, volume, leaf, offset, in_note)
                        open_passages[in_note].append(place)
                        offset += 1
                if in_note and (number == count - 1 or rng.random() < 0.5):
                    text, in_note = f"{text}）", False
                volumes[volume][leaf] = text if text.strip() else "。"
        end(False)
        end(True)
        self.years[book] = year = rng.randint(1200, 1900)
        record = f'<publishers><issued GregorianCalendar="{year}"/></publishers>'
        write_book(root, volumes, book=book, record=record)

    def random_case(self):
        """A query as clauses, as typed, and its options."""
        rng = self.random

        def phrase():
            letters = [rng.choice(ALPHABET) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
            if rng.random() < 0.25:
                letters.insert(rng.randint(0, len(letters)), "?")
            return "".join(letters)

        def atom():
            if rng.random() < 0.3:
                return phrase(), rng.choice(["NEAR", "BEFORE"]), rng.randint(0, 6), phrase()
            return (phrase(),)

        clauses = [
            (number > 0 and rng.random() < 0.4, [atom() for _ in range(rng.choice([1, 1, 1, 2]))])
            for number in range(rng.choice([1, 1, 1, 2, 3]))
        ]
        query = " ".join(
            "-" * excluded
            + " OR ".join(a[0] if len(a) == 1 else "{} {}/{} {}".format(*a) for a in atoms)
            for excluded, atoms in clauses
        )
        if rng.random() < 0.2:
            query = query.translate({code: code + 0xFEE0 for code in range(33, 127)} | {32: 0x3000})
        without = rng.sample(sorted(FORMS), rng.choice([0, 0, 2]))
        return clauses, query, self._random_options() | {"without": without}

    def _random_options(self):
        rng = self.random
        books = rng.sample(sorted(self.years), rng.choice([0, 0, 1, 2]))
        return {
            "exact": rng.random() < 0.3,
            "within": rng.choice(["both", "both", "main", "notes"]),
            "books": books,
            "volume": rng.choice(["", "0002"]) if len(books) == 1 else "",
            "machine": rng.random() < 0.8,
            "sort": rng.choice(["book", "book", "date", "left", "right"]),
        }

    def random_quotation(self):
        """Some text with a few mistakes, perhaps from both sides of a break, and its options."""
        rng = self.random
        text = [character.text for passage in self.passages for character in passage]
        start = rng.randrange(len(text) - 20)
        letters = text[start : start + rng.choice([3, 4, 5, 6, 9, 12, 16])]
        for _ in range(rng.randint(0, 2)):
            at = rng.randrange(len(letters))
            letters[at : at + rng.randint(0, 1)] = rng.choices(ALPHABET, k=rng.randint(0, 1))
        letters += rng.choices(ALPHABET, k=max(0, 3 - len(letters)))
        edits = rng.randint(1, min(4, len(letters) // 2))
        return "".join(letters), self._random_options() | {"fuzzy": edits}

    def fuzzy_scan(self, query, *, fuzzy, exact, sort, **scope):
        """The hits as dictionaries, by measuring every stretch of every passage."""
        hits = {}
        for passage in self.passages:
            text = "".join(character.text for character in passage)
            stretches = [
                (distance, -length, start)
                for start in range(len(text))
                for length, distance in enumerate(
                    _distances(query, text[start : start + len(query) + fuzzy], exact)
                )
                if distance <= fuzzy
            ]
            taken = set()
            for distance, minus_length, start in sorted(stretches):
                covered = range(start, start - minus_length)
                if distance == 0 or taken.isdisjoint(covered):
                    taken.update(covered)
                    hits[passage[start]] = _row(passage, start, covered.stop) | {
                        "distance": distance
                    }
        in_order = sorted(hits, key=lambda first: first[1:5])
        rows = [hits[first] for first in in_order if _in_scope(hits[first], **scope)]
        return sorted(self._sorted(rows, sort), key=lambda row: row["distance"])

    def scan(self, clauses, *, exact, without, sort, **scope):
        """The hits as dictionaries, and the count of each written form."""
        found = []
        for excluded, atoms in clauses:
            matches = [
                (passage, start, end, form)
                for atom in atoms
                for passage in self.passages
                for start, (end, form) in _atom(passage, atom, exact).items()
                if _in_scope(_row(passage, start, end), **scope)
                and (excluded or form not in without)
            ]
            found.append((excluded, matches, {p[start][1:4] for p, start, _, _ in matches}))
        hits = {}
        for excluded, matches, _ in found:
            for passage, start, end, form in () if excluded else matches:
                first = passage[start]
                qualifies = all((first[1:4] in leaves) != out for out, _, leaves in found)
                if qualifies and (first not in hits or end > hits[first][2]):
                    hits[first] = (passage, start, end, form)
        rows = [_row(*hits[first][:3]) for first in sorted(hits, key=lambda first: first[1:5])]
        return self._sorted(rows, sort), Counter(hit[3] for hit in hits.values())

    def _sorted(self, rows, sort):
        keys = {
            "book": lambda row: 0,
            "date": lambda row: self.years[row["book"]],
            "left": lambda row: row["left"][::-1][:8],
            "right": lambda row: row["right"][:8],
        }
        return sorted(rows, key=keys[sort])


def _in_scope(row, *, within, books, volume, machine):
    return (
        within in ("both", "notes" if row["note"] else "main")
        and (not books or row["book"] in books)
        and volume in ("", row["volume"])
        and (machine or not row["machine"])
    )


def _distances(query, text, exact):
    """Levenshtein's distance from the query to each beginning of the text."""
    above = list(range(len(text) + 1))
    for typed in query:
        forms = typed if exact else FORMS.get(typed, typed)
        row = [above[0] + 1]
        for at, written in enumerate(text):
            row.append(min(above[at] + (written not in forms), above[at + 1] + 1, row[at] + 1))
        above = row
    return above


def _phrase(passage, phrase, exact):
    text = "".join(character.text for character in passage)
    pattern = "".join("." if c == "?" else f"[{c if exact else FORMS.get(c, c)}]" for c in phrase)
    return {
        found.start(): (
            found.start() + len(phrase),
            "".join("?" if typed == "?" else c for typed, c in zip(phrase, found[1], strict=True)),
        )
        for found in re.finditer(f"(?=({pattern}))", text)
    }


def _atom(passage, atom, exact):
    if len(atom) == 1:
        return _phrase(passage, atom[0], exact)
    one, other = _phrase(passage, atom[0], exact), _phrase(passage, atom[3], exact)
    pairs = {}
    for firsts, seconds in [(one, other), (other, one)][: 2 if atom[1] == "NEAR" else 1]:
        for start, (end, form) in firsts.items():
            near = [at for at in seconds if end <= at <= end + atom[2]]
            if near and seconds[near[0]][0] > pairs.get(start, (0,))[0]:
                pairs[start] = (seconds[near[0]][0], f"{form}…{seconds[near[0]][1]}")
    return pairs


def _row(passage, start, end):
    text, first = "".join(character.text for character in passage), passage[start]
    context = {"left": text[:start][-20:], "match": text[start:end], "right": text[end:][:20]}
    place = {name: value for name, value in first._asdict().items() if name != "text"}
    machine = any(is_by_machine(character.leaf) for character in passage[start:end])
    return place | context | {"machine": machine}
