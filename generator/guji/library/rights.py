"""What may be published. Sites, exports and packs all take their books from here."""

import re
from collections.abc import Iterator
from itertools import groupby

from msgspec.structs import replace

from guji.errors import GujiError
from guji.library.books import Library
from guji.model.book import Book
from guji.model.elements import INTERNAL
from guji.model.record import Field, Record
from guji.model.settings import Publication, Settings
from guji.rules import site as rules

_READING = "[阅閱閲][览覽读讀]|查[阅閱閲]|[访訪][问問]|浏览|瀏覽|公[开開]|[发發][布佈]|[传傳]播|上[网網]|[开開]放"
# Terms of reuse, such as 不得用于商业用途, do not restrict reading and do not match.
_RESTRICTION = re.compile(
    rf"(?:[仅僅只][限供可能准]|(?<![不无無权權])限(?!制))[^，。；,;]*?"
    rf"(?:{_READING}|[馆館室院校][内內]|本[馆館]|[读讀]者|[内內]部|局域|[陈陳]列)"
    rf"|(?:不得|不可|不予|不[对對]外|不提供|不|禁止|[严嚴]禁|限制|[谢謝][绝絕]|[暂暫][缓緩停])"
    rf"(?:[对對]外|[网網][络絡上]|在[线線]|[馆館]外|擅自)?(?:{_READING})"
    r"|[馆館室][内內](?:[阅閱閲]|使用|[访訪]|浏|瀏)|[内內]部(?:使用|[资資]料)|保密|[阅閱閲][览覽]受限"
    r"|reading.room|on.?site (?:use|access|only)|(?<!un)(?<!not )restricted|not for public|embargo",
    re.IGNORECASE,
)
_PRICE = re.compile(r"[，,；;]?\s*(?:[购購售估原][价價]|[价價]格|[购購]入[价價])[:：]?[^，；;。]*")
_LINKS = ("seriesLink", "sub-seriesLink", "boundWithLink")


def restriction(record: Record) -> Field | None:
    """The rights statement that restricts reading, if there is one."""
    return next(
        (f for f in record.all("rights", "digitalResourceRights") if _RESTRICTION.search(f.value)),
        None,
    )


def published_books(library: Library, settings: Settings) -> Iterator[Book]:
    """The books that may be published, without what they withhold."""
    missing = set(settings.chosen)
    for book in _allowed(library, settings):
        wanted = {book.id, *_wholes(book)}.intersection(settings.chosen)
        if wanted or not settings.chosen:
            missing -= wanted
            yield book
    if missing:
        raise GujiError(
            f"no book that may be published has the id {min(missing)}. `guji show` lists the ids."
        )


def _wholes(book: Book) -> list[str]:
    """A part may come as a package of its own, after its whole."""
    return [book.parent, book.record.first("seriesLink"), book.id[:15]]


def _allowed(library: Library, settings: Settings) -> Iterator[Book]:
    decided: dict[str, Publication] = {b.id: b.publish for b in settings.books if b.publish}
    hidden = {book for book, publication in decided.items() if publication == "none"}
    # Each whole that has such a part, which may come as a package of its own.
    parts = {b[:15]: b for b, how in decided.items() if how != "whole" and len(b) == 19}
    for _, group in groupby(
        _decisions(library, decided), lambda pair: pair[0].parent or pair[0].id
    ):
        family = list(group)
        parts |= {b.parent: b.id for b, how in family if how != "whole" and b.parent}
        for book, publication in family:
            if publication == "none":
                continue
            # A 丛书's masters are not split by part.
            has_leaves = any(volume.leaves for volume in book.volumes)
            is_mixed = publication == "whole" and book.id in parts and has_leaves
            if is_mixed:
                en = f"{book.title} is published as a record only, because its own scans hold {parts[book.id]}"
                zh = f"《{book.title}》的书影含有不公开的 {parts[book.id]}，仅发布著录"
                library.findings.append(rules.MIXED.at(book.source, en, zh, book=book.id))
            public = replace(book, record=_public_record(book.record, hidden, settings))
            if publication == "record" or is_mixed:
                public = replace(public, volumes=(), contents=(), record_only=True)
            yield replace(public, parent="") if book.parent in hidden else public
    for entry in settings.books:
        if entry.id.lower() not in library.sources:
            en = f"[[books]] names {entry.id}, which no source has"
            zh = f"[[books]] 所指的 {entry.id} 不存在"
            library.findings.append(rules.UNKNOWN_BOOK.at("guji.toml", en, zh))


def _decisions(
    library: Library, decided: dict[str, Publication]
) -> Iterator[tuple[Book, Publication]]:
    """The config has the last word; without it, a book's rights statement or its whole's."""
    restricted: set[str] = set()
    for book in library.books():
        statement, wholes = restriction(book.record), _wholes(book)
        if statement and book.id not in decided:
            restricted.add(book.id)
        publication = next((decided[b] for b in (book.id, *wholes) if b in decided), None)
        if statement and not publication:
            en = f"{book.title} is published as a record only, because its rights say “{statement.value}”"
            zh = f"《{book.title}》的权限为“{statement.value}”，仅发布著录"
            library.findings.append(
                rules.RESTRICTED.at(book.source, en, zh, line=statement.line, book=book.id)
            )
        yield book, publication or ("record" if restricted & {book.id, *wholes} else "whole")


def _public_record(record: Record, hidden: set[str], settings: Settings) -> Record:
    """Without links to books that are not published at all, and without internal details."""
    gone = {field.group for field in record.all(*_LINKS) if field.value in hidden} - {0}
    fields = [field for field in record.fields if field.group not in gone]
    if not settings.internal_details:
        fields = [
            replace(field, value=_PRICE.sub("", field.value).lstrip("，；;。"))
            if field.name not in ("title", "abstract")
            else field
            for field in fields
            if field.name not in INTERNAL
        ]
    # Without line numbers, a record that was only saved differently is the same record.
    return Record(tuple(replace(f, line=0) for f in fields if f.value or f.qualifiers))
