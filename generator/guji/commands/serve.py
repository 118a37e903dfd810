"""`guji serve`: preview deliveries in a browser."""

import asyncio
import sys
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import closing, suppress

from guji.commands.options import add_sources
from guji.commands.printing import say, words
from guji.config import PathLike, Sources
from guji.messages import phrase
from guji.preview.server import run_server
from guji.preview.session import Session


def serve(
    sources: Sources = None,
    *,
    port: int = 8000,
    config: PathLike | None = None,
    jobs: int | None = None,
    open_browser: bool = False,
) -> None:
    """Serve the preview on 127.0.0.1 until Ctrl-C."""

    def ready(address: str) -> None:
        say(phrase("preview.open", address=address))
        sys.stdout.flush()
        if open_browser:
            webbrowser.open(address)

    with suppress(KeyboardInterrupt), closing(Session(sources, config, jobs)) as session:
        asyncio.run(run_server(session, port, ready))


def add_arguments(parser: ArgumentParser) -> None:
    add_sources(parser, required=False)
    parser.add_argument(
        "--port",
        type=int,
        default=8000,
        metavar="N",
        help=words(phrase("preview.help_port", port=8000)),
    )
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help=words(phrase("cli.jobs")))
    parser.add_argument("--open", action="store_true", help=words(phrase("preview.help_open")))


def run(args: Namespace) -> int:
    serve(args.sources, port=args.port, config=args.config, jobs=args.jobs, open_browser=args.open)
    return 0
