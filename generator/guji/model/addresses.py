"""Where things lie in a site. Scholars cite the addresses of pages, so those never change."""

import hashlib
import re
from pathlib import PurePath
from urllib.parse import quote

from guji.model.leaf_name import parse_leaf_name

_UNSAFE = re.compile(r"[\x00-\x1f\x7f<>:\"/\\|?*#%\ud800-\udfff]|^[. ]|[. ]$")
_RESERVED = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]|index)(\..*)?", re.IGNORECASE)
_LONGEST = 48


def safe_name(name: str) -> str:
    """A name that every file system and URL can hold. One that is already safe is unchanged."""
    cleaned = _UNSAFE.sub("_", name)
    if name and cleaned == name and len(name) <= _LONGEST and not _RESERVED.fullmatch(name):
        return name
    digest = hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest()[:8]
    return f"{cleaned[: _LONGEST - 9].replace('.', '_')}-{digest}"


def book_uri(book: str) -> str:
    return f"books/{book}/index.html"


def volume_uri(book: str, volume: str) -> str:
    return f"books/{book}/{volume}.html"


def contents_uri(book: str) -> str:
    return f"books/{book}/contents.js"


def record_uri(book: str) -> str:
    return f"books/{book}/record.js"


def editions_uri(book: str) -> str:
    return f"books/{book}/editions.js"


def manifest_uri(book: str) -> str:
    return f"books/{book}/manifest.json"


def page_uri(stem: str) -> str:
    """Of a Markdown page. The number that orders the menu is left out, so that it can change."""
    return f"pages/{safe_name(re.sub('^[0-9]+[-_ ](?=.)', '', stem))}.html"


def logo_uri(logo: str) -> str:
    return f"static/logo{PurePath(logo).suffix.lower()}"


def public_url(base_url: str, uri: str) -> str:
    return base_url + quote(uri)


def leaf_stem(leaf: str) -> str:
    """A file stem that keeps `0003a` and `0003A` apart where case is ignored."""
    name = parse_leaf_name(leaf)
    if name and name.slip and str(name) == leaf:
        return f"{name.shot:04d}-{name.slip}{name.side}"
    return safe_name(leaf)


def image_stem_uri(book: str, volume: str, leaf: str) -> str:
    """The start of the URIs of a leaf's pictures."""
    return f"books/{book}/images/{volume}/{leaf_stem(leaf)}"


def leaf_link(book: str, volume: str, leaf: str, query: str = "") -> str:
    """A percent-encoded link to a leaf, from the site's root."""
    return f"{quote(volume_uri(book, volume))}{query and '?' + query}#{quote(leaf, safe='')}"
