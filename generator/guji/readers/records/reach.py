"""Rights statements by the names in their records. Each reaches every book that it may mean."""

from collections import defaultdict

from guji.model.record import Field, Record
from guji.readers.records.names import (
    are_two_editions,
    is_rounded,
    likeness,
    number_keys,
    title_keys,
)
from guji.readers.workbook import matching_ids


class Reach:
    def __init__(self) -> None:
        self._by_name: dict[str, list[Field]] = defaultdict(list)
        self._by_title: dict[str, list[Field]] = defaultdict(list)
        self._by_likeness: dict[str, set[str]] = defaultdict(set)
        self._rounded: set[str] = set()

    def add(self, record: Record) -> None:
        """Under its numbers, or under its title if it has none."""
        self.add_for(number_keys(record) or title_keys(record), record)
        for key in title_keys(record) if record.rights else ():
            self._by_title[key] += record.rights
            self._by_likeness[likeness(key)].add(key)

    def add_for(self, keys: set[str], record: Record) -> None:
        if statements := record.rights:
            self._rounded.update(filter(is_rounded, keys))
            for key in keys:
                self._by_name[key] += statements

    def naming(self, book: str, keys: set[str]) -> list[Field]:
        """Those with one of the keys, or with a number that Excel may have made of the id."""
        keys = keys | {key for key in self._rounded if matching_ids(key, [book])}
        return [field for key in sorted(keys) for field in self._by_name.get(key, ())]

    def with_title(self, keys: set[str]) -> list[Field]:
        """For a book that no record names by a number."""
        return [field for key in sorted(keys) for field in self._by_title.get(key, ())]

    def with_like_title(self, keys: set[str]) -> list[Field]:
        """For a book that no record describes: 周易九卷 may be the row of 周易（宋本）.pdf."""
        titles = set()
        for key in keys if self._by_likeness else ():
            alike = self._by_likeness.get(likeness(key), ())
            titles |= {title for title in alike if not are_two_editions(key, title)}
        return self.with_title(titles)
