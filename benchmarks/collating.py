"""Collating two editions, beside rapidfuzz's plain edit distance of the same texts."""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Bench, Cost, Row, fresh, measure
from guji.collation.text import BookText
from guji.fulltext.index import Index
from guji.library.related import Edition
from guji.model.addresses import editions_uri
from guji.model.text import searchable
from guji.work.writer import read_data

_PEER = """
import sys
from rapidfuzz.distance import Levenshtein
a, b = (open(name, encoding="utf-8").read() for name in sys.argv[1:])
Levenshtein.opcodes(a, b, score_hint=64)
"""
_RECORD = """<book><metadata><identifier><bookID>{book}</bookID></identifier>
<titlesAndAuthors><titleAndAuthor><title>a long book</title></titleAndAuthor></titlesAndAuthors>
</metadata></book>"""
_LONG_BOOK = 2_000_000
_CHANGED = 0.02


def _without_collations(bench: Bench, source: Path, name: str) -> Path:
    """A site in which `guji collate` has to do all the work."""
    config = bench.work / "no-editions.toml"
    config.write_text("editions.find = false\n", "utf-8")
    bench.guji("build", source, "-o", bench.work / name, "--config", config)
    return bench.work / name


def _row(bench: Bench, site: Path, a: str, b: str) -> Row:
    own = bench.guji("collate", a, b, "--site", site, "--format", "json")
    index = Index(site)
    texts = [BookText(site, index.chunks_of(book)).text for book in (a, b)]
    peer = _plain_distance(bench, texts)
    what = f"Collate {index.books[a].title}, {len(texts[0]):,} and {len(texts[1]):,} characters"
    return Row(what, str(own), f"rapidfuzz: {peer}", own.seconds / peer.seconds)


def _plain_distance(bench: Bench, texts: list[str]) -> Cost:
    files = [bench.work / f"text-{side}.txt" for side in "ab"]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text, "utf-8")
    return measure([sys.executable, "-c", _PEER, *files])


def editions(bench: Bench) -> Iterator[Row]:
    found = bench.built("editions")
    site = _without_collations(bench, bench.packages / "editions", "uncollated")
    for book in Index(found).books:
        for other in read_data(found, editions_uri(book), list[Edition]):
            if not other.is_first:
                yield _row(bench, site, book, other.id)


def long_edition(bench: Bench) -> Iterator[Row]:
    """The corpus's first two million characters, and a copy in which one in fifty is changed."""
    leaves = (path.read_text("utf-8") for path in sorted(bench.packages.glob("corpus/**/*.txt")))
    source, chance, length = fresh(bench.work / "long-editions-source"), random.Random(1), 0
    books = ("999913020269101", "999913020269102")
    for number, text in enumerate(leaves):
        if length >= _LONG_BOOK:
            break
        length += len(searchable(text))
        for book, own in zip(books, (text, _changed(text, chance)), strict=True):
            folder = source / book / "object" / "TXT" / f"{number // 200 + 1:04d}"
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{number % 200 + 1:04d}.txt").write_text(own, "utf-8")
    for book in books:
        (source / book / "metadata").mkdir()
        record = _RECORD.format(book=book)
        (source / book / "metadata" / f"{book}.xml").write_text(record, "utf-8")
    yield _row(bench, _without_collations(bench, source, "long-editions"), *books)
    _, cost = bench.cold_build(source, "long-editions")
    yield Row("Cold build of those two books, with their collation", str(cost))


def _changed(text: str, chance: random.Random) -> str:
    def written(character: str) -> str:
        if not character.isalpha() or chance.random() >= _CHANGED:
            return character
        other = chr(chance.randrange(0x4E00, 0x9FA6))
        return chance.choice([other, other, "", character + other])

    return "".join(map(written, text))
