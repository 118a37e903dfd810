"""`guji review`: the acceptance desk, in a browser."""

import asyncio
import sys
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import closing, suppress

from guji.commands.printing import say, words
from guji.config import PathLike, Sources, source_paths
from guji.desk.desk import Desk
from guji.desk.server import run_desk
from guji.messages import phrase
from guji.messages.language import chosen_language
from guji.ocr.store import prepare


def review(
    sources: Sources = None,
    *,
    port: int = 0,
    config: PathLike | None = None,
    ocr: bool = False,
    jobs: int | None = None,
    open_browser: bool = True,
) -> None:
    """Run the desk on 127.0.0.1 until it is quit or Ctrl-C. Its address is printed."""

    def ready(address: str) -> None:
        say(address)
        sys.stdout.flush()
        say(phrase("desk.running"), aside=True)
        if open_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    if ocr:
        prepare()
    language = chosen_language() or "zh-Hans"
    with suppress(KeyboardInterrupt), closing(Desk(config, jobs, language, ocr=ocr)) as desk:
        if paths := source_paths(sources):
            desk.open(paths)
        asyncio.run(run_desk(desk, port, ready))


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "sources", nargs="*", metavar="SRC", help=words(phrase("desk.help_sources"))
    )
    parser.add_argument("--config", metavar="FILE", help=words(phrase("cli.config")))
    parser.add_argument(
        "--port", type=int, default=0, metavar="N", help=words(phrase("desk.help_port"))
    )
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help=words(phrase("cli.jobs")))
    parser.add_argument("--ocr", action="store_true", help=words(phrase("ocr.help_check")))
    parser.add_argument("--no-open", action="store_true", help=words(phrase("desk.help_no_open")))


def run(args: Namespace) -> int:
    opens = not args.no_open
    review(
        args.sources,
        port=args.port,
        config=args.config,
        ocr=args.ocr,
        jobs=args.jobs,
        open_browser=opens,
    )
    return 0
