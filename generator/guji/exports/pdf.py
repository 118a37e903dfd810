"""A volume's PDFs joined, with the contents as bookmarks. Nothing is encoded again."""

import io
from contextlib import ExitStack

import pikepdf

from guji import limits
from guji.exports.job import Export
from guji.images import faults
from guji.model.book import Volume
from guji.model.findings import BadFile
from guji.model.headings import depths
from guji.model.leaf_name import short_leaf_name
from guji.readers.files import read_bytes


def write_pdf(job: Export) -> None:
    for volume in job.book.volumes:
        with ExitStack() as sources, pikepdf.new() as joined:
            if pages := _join(job, volume, joined, sources):
                _add_navigation(job, volume, joined, pages)
                with job.writer.open(f"{job.stem}/{volume.name}.pdf") as stream:
                    joined.save(stream, deterministic_id=True, min_version="1.5")


def _join(job: Export, volume: Volume, joined: pikepdf.Pdf, sources: ExitStack) -> dict[str, int]:
    """The page of each leaf that has a PDF. A whole shot is one page for both its halves."""
    by_file: dict[str, int] = {}
    pages = {}
    for leaf in volume.leaves:
        if leaf.scan and (file := leaf.scan.file).suffix == ".pdf":
            try:
                if file.path not in by_file:
                    source = pikepdf.open(io.BytesIO(read_bytes(file, limits.SCAN_BYTES)))
                    joined.pages.append(sources.enter_context(source).pages[0])
                    by_file[file.path] = len(joined.pages) - 1
                pages[leaf.name] = by_file[file.path]
            except BadFile as error:
                job.findings.append(error.finding)
            except (pikepdf.PdfError, pikepdf.PasswordError, IndexError) as error:
                job.findings.append(faults.damaged(file.path, "PDF", type(error).__name__).finding)
    return pages


def _add_navigation(
    job: Export, volume: Volume, joined: pikepdf.Pdf, pages: dict[str, int]
) -> None:
    joined.Root.ViewerPreferences = pikepdf.Dictionary(Direction=pikepdf.Name.R2L)
    joined.docinfo["/Title"] = f"{job.book.title} {volume.title}".strip()
    names = {page: short_leaf_name(leaf) for leaf, page in pages.items()}
    labels = [item for page, name in names.items() for item in (page, pikepdf.Dictionary(P=name))]
    joined.Root.PageLabels = pikepdf.Dictionary(Nums=labels)
    with joined.open_outline() as outline:
        entries = [e for e in job.book.contents if e.volume == volume.name and e.leaf in pages]
        lists = [outline.root]  # the one that is open at each depth
        for depth, entry in zip(depths(e.level for e in entries), entries, strict=True):
            item = pikepdf.OutlineItem(entry.title, pages[entry.leaf])
            lists[depth].append(item)
            lists[depth + 1 :] = [item.children]
