"""The links between a 丛书 or 合订 and its parts. Clauses 8.2 and 8.3."""

from collections.abc import Iterator, Sequence

from guji.checks.record import element_label
from guji.messages import phrase
from guji.model.book import Book
from guji.model.findings import Finding
from guji.rules import delivery as rules

_LINK_BACK = {
    "seriesLink": "sub-seriesLink",
    "sub-seriesLink": "seriesLink",
    "boundWithLink": "boundWithLink",
}


def check_links(books: Sequence[Book]) -> Iterator[Finding]:
    """Takes all the books of a run, since a part may come as a package of its own."""
    delivered = {book.id for book in books}
    links = {
        (book.id, field.name, field.value)
        for book in books
        for field in book.record.all(*_LINK_BACK)
    }
    for book in books:
        for field in book.record.all(*_LINK_BACK):
            other, back = field.value, _LINK_BACK[field.name]
            if other == book.id:  # the handbook's own example gives a 丛书 a link to itself
                continue
            if other not in delivered:
                detail = phrase("check.link_dangling", link=element_label(field.name), other=other)
            elif (other, back, book.id) not in links:
                detail = phrase(
                    "check.link_one_way", other=other, link=element_label(back), book=book.id
                )
            else:
                continue
            yield rules.LINK.at(book.source, detail, line=field.line, book=book.id)
        links_up = book.record.all("seriesLink", "boundWithLink")
        is_linked = links_up or (book.parent, "sub-seriesLink", book.id) in links
        if book.parent and not book.damaged and not is_linked:
            detail = phrase("check.part_unlinked", book=book.id)
            yield rules.LINK.at(book.source, detail, book=book.id)
