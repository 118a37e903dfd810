"""A leaf's text as HTML. A build runs this for every leaf, so it is plain string code.

`<p>` is a paragraph, `<small>` a note, `<b>` a heading, `<abbr>` a gaiji with its description,
and `<i>` an editorial remark. Remarks, and anything outside a `<p>`, are not the book's text.
An empty `<p>` at either end of a leaf says that a paragraph ends at that leaf break.
"""

from collections.abc import Iterator, Sequence
from html import escape

from guji.model.published import Heading
from guji.model.text import Run, searchable


def runs_html(runs: Sequence[Run], headings: Sequence[Heading] = ()) -> str:
    spans = [(h.offset, h.offset + h.length) for h in headings if h.length]
    parts = ["<p>"]
    offset = 0
    last = max((end for _, end in spans), default=0)
    for run in runs:
        if run.kind != "text":
            html = f"<i>{escape(run.text, False)}</i>"
        elif offset < last:
            count = len(searchable(run.text))
            html = "".join(_with_headings(run.text, offset, count, spans))
            offset += count
        else:
            html = escape(run.text, False)
        if run.description:
            html = f'<abbr title="{escape(run.description)}">{html}</abbr>'
        if run.note:
            html = "<small>" + html.replace("\n", "</small>\n<small>") + "</small>"
        parts.append(html)
    parts.append("</p>")
    html = "".join(parts).replace("<small></small>", "").replace("</small><small>", "")
    return html.replace("\n", "</p><p>")


def _with_headings(
    text: str, offset: int, count: int, spans: Sequence[tuple[int, int]]
) -> Iterator[str]:
    """The HTML of a run that has `count` searchable characters, the first at `offset`."""
    inside = [(start, end) for start, end in spans if start < offset + count and end > offset]
    places: Sequence[int] = range(count)
    if inside and count != len(text):
        places = _searchable_places(text)
    done = 0
    for start, end in inside:
        first = max(places[max(start - offset, 0)], done)
        stop = places[min(end - offset, count) - 1] + 1
        if first < stop:
            yield escape(text[done:first], False)
            yield "<b>" + escape(text[first:stop], False).replace("\n", "</b>\n<b>") + "</b>"
            done = stop
    yield escape(text[done:], False)


def _searchable_places(text: str) -> list[int]:
    skipped = set(text).difference(searchable(text))
    return [place for place, character in enumerate(text) if character not in skipped]
