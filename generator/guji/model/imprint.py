"""The facts of a record that a title page and a citation give."""

from msgspec import Struct

from guji.model.published import BookSummary
from guji.model.record import display_value


class Imprint(Struct, frozen=True):
    title: str
    authors: list[str]  # bare names
    statements: list[str]  # （宋）朱熹 撰
    edition: str
    place: str
    publisher: str
    year: str
    reign: str
    holder: str
    call_number: str


def imprint(book: BookSummary) -> Imprint:
    record = book.record
    people = [person for person in record.people if person.value]
    creators = [person for person in people if person.name == "creator"] or people
    dates = [field for name in ("issued", "date", "printed") for field in record.all(name)]
    year, reign = "", ""
    if dates:
        date = dates[0]
        year = date.qualifiers.get("gregorian", "")
        reign = date.qualifiers.get("reign", "") or ("" if date.value == year else date.value)
    return Imprint(
        title=book.title,
        authors=[person.value for person in creators],
        statements=[display_value(person) for person in people],
        edition=record.first("edition", "editionDescription"),
        place=record.first("placeOfPublication", "placeOfPrinting"),
        publisher=record.first("publisher", "printer"),
        year=year,
        reign=reign,
        holder=record.first("collectionUnit"),
        call_number=record.first("callNumber"),
    )
