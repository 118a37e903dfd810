"""The order of a build.

Whatever a page needs is written before the page, and nothing is deleted until the end, so the
site works at every moment.
"""

from pathlib import Path

from guji.errors import GujiError
from guji.model.settings import Settings
from guji.pipeline.books import write_books
from guji.pipeline.front import AssetsTask, HomeTask, book_page_tasks
from guji.pipeline.index import ManifestTask, VariantsTask, segment_tasks
from guji.pipeline.report import BuildReport
from guji.pipeline.rights import published_books
from guji.readers import rules
from guji.readers.library import Library
from guji.work.executor import in_order
from guji.work.progress import Progress
from guji.work.site_folder import earlier_files
from guji.work.task import Runner


def write_site(
    library: Library,
    settings: Settings,
    runner: Runner,
    progress: Progress,
    *,
    withhold: bool = True,
) -> BuildReport:
    assets = runner.start(AssetsTask(settings))
    variants = runner.start(VariantsTask(settings.variants))
    assets()
    chosen = published_books(library, settings) if withhold else library.books()
    books = list(write_books(chosen, settings, runner, progress))
    books.sort(key=lambda book: book.summary.id)
    summaries = tuple(book.summary for book in books)
    _refuse_to_lose_books(library, runner.site)

    forms = variants()
    tasks = list(segment_tasks(books, forms))
    progress.begin("Index", len(tasks), "segments")
    segments = []
    for _, done in in_order(((task, [runner.start(task)]) for task in tasks), runner.executor):
        segments += done
        progress.advance()
    progress.end()
    runner.run_all(book_page_tasks(settings, summaries))
    runner.run_all([ManifestTask(forms, segments)])
    runner.run_all([HomeTask(settings, summaries)])

    findings = (*library.findings, *(finding for book in books for finding in book.findings))
    leaves = sum(volume.leaf_count for book in summaries for volume in book.volumes)
    return BuildReport(str(runner.site), len(books), leaves, findings, runner.done)


def _refuse_to_lose_books(library: Library, site: Path) -> None:
    """A book that may only be out of reach must not be taken off the site."""
    unreachable = [f for f in library.found.findings if f.rule == rules.UNREADABLE]
    if not unreachable:
        return
    for uri in earlier_files(site):
        folder, _, rest = uri.partition("/")
        if folder == "books" and (book := rest.partition("/")[0]).lower() not in library.sources:
            raise GujiError(
                f"{unreachable[0].place} {unreachable[0].detail.en}, and the published book {book} "
                "was not found. Restore that source, or remove it to take the book off the site."
            )
