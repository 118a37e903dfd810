"""Links between the pages of one book."""

from urllib.parse import quote


def page_link(volume: str, leaf: str = "") -> str:
    """A link to a volume or one of its leaves, from another page of the book."""
    page = quote(volume, safe="") + ".html"
    return f"{page}#{quote(leaf, safe='')}" if leaf else page
