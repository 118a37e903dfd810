"""Small PDFs, pictures, PAGE XML and Kanripo files, as libraries hold them."""

import io

import pikepdf
from PIL import Image

from deliveries import write
from guji.library.books import Library
from guji.library.shown import NO_SCAN, shown_leaves
from guji.model.findings import BadFile
from guji.model.headings import contents_by_volume
from guji.model.settings import Settings
from guji.model.text import as_delivered


def picture(kind="JPEG", size=(40, 60), shade=200, pages=1):
    first, *rest = (Image.new("L", size, shade - 40 * page) for page in range(pages))
    data = io.BytesIO()
    first.save(data, kind, **({"save_all": True, "append_images": rest} if rest else {}))
    return data.getvalue()


def pdf(pages=2, bookmarks=(), size=(40, 60), change=None):
    """Bookmarks are (title, index of the page, children)."""

    def item(title, page, children=()):
        made = pikepdf.OutlineItem(title, page)
        made.children += [item(*child) for child in children]
        return made

    data = io.BytesIO()
    with pikepdf.open(io.BytesIO(picture("PDF", size, pages=pages))) as document:
        with document.open_outline() as outline:
            outline.root.extend(item(*bookmark) for bookmark in bookmarks)
        if change:
            change(document)
        document.save(data)
    return data.getvalue()


def page_xml(*regions, size=(1000, 1000), image="page.jpg"):
    """A region is its attributes and then its lines, each (text, type, left, top, width)."""

    def line(text, kind, left, top, width):
        right, bottom = left + width, top + 50 * len(text)
        return (
            f'<TextLine custom="structure {{type:{kind};}}">'
            f'<Coords points="{left},{top} {right},{top} {right},{bottom} {left},{bottom}"/>'
            f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextLine>\n"
        )

    body = "".join(
        f"<TextRegion {attributes}>{''.join(line(*each) for each in lines)}</TextRegion>"
        for attributes, *lines in regions
    )
    return (
        '<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">\n'
        f'<Page imageFilename="{image}" imageWidth="{size[0]}" imageHeight="{size[1]}">'
        f"{body}</Page></PcGts>"
    )


def kanripo(body, juan="卷一", title="測試集"):
    return (
        f"# -*- mode: mandoku-view; -*-\n#+TITLE: {title}\n#+PROPERTY: ID KR4i9999\n"
        f"#+PROPERTY: BASEEDITION WYG    \n#+PROPERTY: JUAN {juan}\n{body}"
    )


_BY_SUFFIX = {
    "pdf": pdf,
    "jpg": picture,
    "png": lambda: picture("PNG"),
    "tif": lambda: picture("TIFF"),
    "txt": lambda: "天地玄黃",
}


def hold(folder, names):
    """Write a file for each name, with content that suits its extension."""
    for name in names.split():
        write(folder / name, _BY_SUFFIX[name.rpartition(".")[2]]())
    return folder


def in_this_process(self, jobs):
    """Stands in for `Apart.__call__`, which would start a process for each test."""
    results = []
    for _, job in jobs:
        try:
            results.append(job())
        except BadFile as error:
            results.append(error.finding)
    return results


def read(*sources, **settings):
    """The books by id, and the rule and file name of each finding that a build prints."""
    library = Library(sources, Settings(**settings))
    books = {book.id: book for book in library.books()}
    printed = (finding for finding in library.findings if finding.rule.in_build)
    return books, [(f.rule.id, f.path.replace("\\", "/").rpartition("/")[2]) for f in printed]


def shown(book, at=0, findings=None):
    volume = book.volumes[at]
    scans = [NO_SCAN for leaf in volume.leaves if leaf.scan]
    contents = contents_by_volume(book)[volume.name]
    return shown_leaves(book.id, volume, contents, scans, [] if findings is None else findings)


def texts(book, at=0):
    return {leaf.name: as_delivered(leaf.runs or ()) for leaf in shown(book, at)}
