"""`guji pack`: an offline copy, as a zip."""

import os
import shutil
import tempfile
import zipfile
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

from msgspec.structs import replace

from guji.commands.options import add_sources, add_workers
from guji.commands.printing import print_findings, say
from guji.config import PathLike, Sources, load_project
from guji.errors import GujiError
from guji.model.addresses import safe_name
from guji.model.settings import Profile
from guji.pipeline.report import BuildReport
from guji.pipeline.session import build_site
from guji.work.cache import cache_folder
from guji.work.site_folder import MARKER, earlier_files, refuse_overlap

_COMPRESSED = (".jpg", ".webp", ".png", ".woff2")


def pack(
    sources: Sources = None,
    output: PathLike = "offline.zip",
    *,
    books: Sequence[str] = (),
    images: Profile | None = None,
    config: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> BuildReport:
    """Zip a site of the books that may be published, or of those named and their parts."""
    target = Path(output).absolute()
    if target.suffix.lower() != ".zip" or target.is_dir():
        raise GujiError(f"{output} is not the name of a zip. Give one, as in -o offline.zip.")
    paths, settings = load_project(sources, config)
    refuse_overlap(target, paths)
    pictures = replace(settings.images, profile=images or settings.images.profile)
    settings = replace(settings, images=pictures, chosen=tuple(books)).for_local_use()
    target.parent.mkdir(parents=True, exist_ok=True)
    # Beside the zip, where there is room for it; a system's temporary folder is often small.
    with tempfile.TemporaryDirectory(prefix=".guji-", dir=target.parent) as scratch:
        site, draft = Path(scratch, "site"), Path(scratch, "draft.zip")
        try:
            report = build_site(
                paths, site, settings, jobs=jobs, scheduler=scheduler, progress=progress
            )
        finally:
            shutil.rmtree(cache_folder(site), ignore_errors=True)
        _write_zip(site, draft, safe_name(target.stem))
        os.replace(draft, target)
    return replace(report, output=str(target))


def _write_zip(site: Path, target: Path, folder: str) -> None:
    """Without dates, so that the same books give the same bytes."""
    with zipfile.ZipFile(target, "w") as archive:
        for uri in (*earlier_files(site), MARKER):
            member = zipfile.ZipInfo(f"{folder}/{uri}")
            member.create_system, member.external_attr = 3, 0o100644 << 16
            member.file_size = (site / uri).stat().st_size
            if not uri.endswith(_COMPRESSED):
                member.compress_type = zipfile.ZIP_DEFLATED
            with (site / uri).open("rb") as source, archive.open(member, "w") as copy:
                shutil.copyfileobj(source, copy)
            (site / uri).unlink()  # so that the disk need not hold everything twice


def add_arguments(parser: ArgumentParser) -> None:
    add_sources(parser, required=False)
    add = parser.add_argument
    add("-o", "--output", default="offline.zip", metavar="FILE", help="(default: offline.zip)")
    add("--book", action="append", default=[], metavar="ID", help="a book or 丛书; may be repeated")
    add("--images", choices=get_args(Profile), help="largest picture to include")
    add_workers(parser)


def run(args: Namespace) -> int:
    report = pack(
        args.sources,
        args.output,
        books=args.book,
        images=args.images,
        config=args.config,
        jobs=args.jobs,
        scheduler=args.scheduler,
        progress=True,
    )
    status = print_findings(report.findings)
    say(f"Packed {report.output} (books: {report.books:,}, leaves: {report.leaves:,}).")
    say("Unzip it and open index.html.")
    return status
