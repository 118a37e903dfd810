"""Links between the pages of one book."""

from urllib.parse import quote


def page_link(volume: str, leaf: str = "") -> str:
    """A link to a volume or one of its leaves, from another page of the book."""
    return f"{quote(volume, safe='')}.html{leaf and '#' + quote(leaf, safe='')}"
