"""`guji build`: write the site."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from msgspec.structs import replace

from guji.commands.options import add_sources, add_workers
from guji.commands.printing import print_findings, say
from guji.config import SITE, PathLike, Sources, load_project
from guji.config_file import checked_base_url
from guji.model.settings import ImageFormat, Profile
from guji.pipeline.report import BuildReport
from guji.pipeline.session import build_site


def build(
    sources: Sources = None,
    output: PathLike = SITE,
    *,
    config: PathLike | None = None,
    base_url: str | None = None,
    images: Profile | None = None,
    image_format: ImageFormat | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> BuildReport:
    """Write the site. Bad files become findings; GujiError means nothing could be done."""
    paths, settings = load_project(sources, config)
    chosen = settings.images
    settings = replace(
        settings,
        base_url=settings.base_url if base_url is None else checked_base_url(base_url),
        images=replace(
            chosen, profile=images or chosen.profile, format=image_format or chosen.format
        ),
    )
    return build_site(
        paths, Path(output), settings, jobs=jobs, scheduler=scheduler, progress=progress
    )


def add_arguments(parser: ArgumentParser) -> None:
    add_sources(parser, required=False)
    parser.add_argument("-o", "--output", default=SITE, metavar="OUT", help="(default: site/)")
    parser.add_argument("--base-url", metavar="URL", help="where the site will be published")
    parser.add_argument("--images", choices=get_args(Profile), help="largest picture to publish")
    parser.add_argument("--image-format", choices=get_args(ImageFormat))
    add_workers(parser)


def run(args: Namespace) -> int:
    report = build(
        args.sources,
        args.output,
        config=args.config,
        base_url=args.base_url,
        images=args.images,
        image_format=args.image_format,
        jobs=args.jobs,
        scheduler=args.scheduler,
        progress=True,
    )
    status = print_findings(report.findings)
    state = "Built" if report.tasks_run else "Up to date"
    gaps = f", errors: {len(report.errors):,}" if report.errors else ""
    say(f"{state} (books: {report.books:,}, leaves: {report.leaves:,}{gaps}).")
    say(f"Open {Path(report.output) / 'index.html'}")
    return status
