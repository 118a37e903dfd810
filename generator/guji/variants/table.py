"""The variant table that widens a query, and the looser folding that matches records."""

import unicodedata
from collections import defaultdict
from functools import cache
from itertools import permutations

from guji.errors import GujiError
from guji.messages import phrase
from guji.variants import sources
from guji.variants.settings import VariantSettings

# Each character a reader may type, with the forms it finds. A link may run one way only.
Links = defaultdict[str, set[str]]

_MAIN_BLOCK_START = "\u4e00"


@cache
def variant_table(settings: VariantSettings) -> dict[str, str]:
    """For each character, the other forms it finds, in code point order."""
    added = [_checked_pair(entry, "add") for entry in settings.add]
    removed = [_checked_pair(entry, "remove") for entry in settings.remove]
    links = _package_links()
    _separate_words(links)
    for entry in sources.listed("supplement"):
        common, forms = entry.split(":")
        for form in forms:
            _attach(links, form, common)
    for first, second in added:
        _add(links, first, second)
    # Once so that duplicate codes follow a removal, again in case it names one.
    _remove(links, removed)
    _link_duplicates(links, own="".join(settings.add))
    _remove(links, removed)
    others = {typed: links[typed] - {typed} for typed in sorted(links)}
    return {typed: "".join(sorted(forms)) for typed, forms in others.items() if forms}


def simplified_only() -> dict[str, str]:
    """Characters that are simplified and never a proper traditional form, with those forms."""
    accepted = set(sources.listed("old_forms"))
    for region in ("TWVariants", "HKVariants"):
        accepted.update(*sources.opencc_table(region).values())
    return {
        character: forms
        for character, forms in sources.traditional_forms().items()
        if character not in forms
        and character not in accepted
        and not is_encodable(character, "big5")
    }


def is_encodable(character: str, encoding: str) -> bool:
    return bool(character.encode(encoding, "ignore"))


def is_common(character: str) -> bool:
    """Whether it is in Big5 or GB 2312, so that any reader can type it."""
    return is_encodable(character, "big5") or is_encodable(character, "gb2312")


def fold(text: str) -> str:
    """Replace each character by one representative of all it is linked to, however remotely."""
    return text.translate(_default_representatives())


@cache
def _default_representatives() -> dict[int, str]:
    return representatives(variant_table(VariantSettings()))


def representatives(table: dict[str, str]) -> dict[int, str]:
    """For `str.translate`: one character to stand for each group that links join."""
    groups: dict[str, set[str]] = {}
    for typed, forms in table.items():
        group = groups.setdefault(typed, {typed})
        for form in forms:
            if form not in group:
                joined = groups.get(form, {form})
                group |= joined
                groups.update(dict.fromkeys(joined, group))
    chosen: dict[int, str] = {}
    for character, group in groups.items():
        if ord(character) not in chosen:
            chosen |= dict.fromkeys(map(ord, group), min(group, key=_strangeness))
    return chosen


def _strangeness(form: str) -> tuple[bool, bool, str]:
    """The main block first: those are the characters every font and tokeniser knows."""
    return form in sources.duplicates(), form < _MAIN_BLOCK_START, form


def _checked_pair(entry: str, key: str) -> tuple[str, str]:
    is_pair = len(entry) == 2 and entry[0] != entry[1]
    if not is_pair or not all(map(_is_text, entry)):
        raise GujiError(phrase("variants.bad_pair", key=key, entry=repr(entry)))
    return entry[0], entry[1]


def _is_text(character: str) -> bool:
    # Unassigned and private-use code points pass: new extensions and gaiji are text.
    category = unicodedata.category(character)
    return category[0] not in "PZM" and category not in ("Cc", "Cf", "Cs")


def _package_links() -> Links:
    links: Links = defaultdict(set)
    for table in (sources.yitizi_links(), sources.traditional_forms()):
        for character, forms in table.items():
            for form in forms:
                _link(links, character, form)
    return links


def _separate_words(links: Links) -> None:
    """Cut the packages' links between different words, as distinct.txt lists them."""
    for entry in sources.listed("distinct"):
        if ">" in entry:
            simplified, traditional = entry.split(">")
            for form in traditional:
                links[form].discard(simplified)
        else:
            _keep_apart(links, entry.split("|"))


def _keep_apart(links: Links, words: list[str]) -> None:
    """Each word is a string of its forms. Its simplified forms go with it."""
    simplified = _simplified_forms()
    sides = [set(word).union(*(simplified.get(form, "") for form in word)) for word in words]
    for side, other in permutations(sides, 2):
        for form in side - other:
            links[form] -= other - side


def _link(links: Links, first: str, second: str) -> None:
    links[first].add(second)
    links[second].add(first)


def _attach(links: Links, form: str, common: str) -> None:
    """Make `form` another way to write `common`, and so of its variants and simplified forms."""
    traditional = sources.traditional_forms()
    # 靣 is a form of 面, but not of the 麵 that 面 also abbreviates.
    for other in links[common] - set(traditional.get(common, "")):
        if common in links[other]:
            _link(links, form, other)
    for simplified in _simplified_forms().get(common, ""):
        links[simplified].add(form)
    _link(links, form, common)


def _add(links: Links, first: str, second: str) -> None:
    """A character new to the table joins its partner's forms; two known ones are not merged."""
    if not links[first]:
        _attach(links, first, second)
    elif not links[second]:
        _attach(links, second, first)
    else:
        for form, other in ((first, second), (second, first)):
            for simplified in _simplified_forms().get(form, ""):
                links[simplified].add(other)
        _link(links, first, second)


def _remove(links: Links, pairs: list[tuple[str, str]]) -> None:
    for first, second in pairs:
        links[first].discard(second)
        links[second].discard(first)


def _link_duplicates(links: Links, own: str) -> None:
    """A second code for an ideograph finds, and is found by, whatever that ideograph is.

    A private-use code in `own` is the library's gaiji, and not what GBK meant by it.
    """
    twins: Links = defaultdict(set)
    for character, unified in sources.duplicates().items():
        if character in own and unicodedata.category(character) == "Co":
            continue
        twins[unified].add(character)
        links[unified].add(unified)
    for forms in links.values():
        forms.update(*(twins[form] for form in forms if form in twins))
    for unified, characters in twins.items():
        for character in characters:
            links[character] |= links[unified]


@cache
def _simplified_forms() -> dict[str, str]:
    """Each traditional character with the other characters that abbreviate it."""
    table: dict[str, str] = {}
    for simplified, forms in sources.traditional_forms().items():
        for form in forms.replace(simplified, ""):
            table[form] = table.get(form, "") + simplified
    return table
