"""The command line. Exit status: 0 done, 1 the input has errors, 2 nothing could be done."""

import gc
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module

import guji
from guji.commands import VERBS
from guji.commands.parser import translate_argparse
from guji.commands.printing import print_log, say, words
from guji.commands.streams import prepare_streams
from guji.errors import GujiError, InternalError
from guji.log import log
from guji.messages import Phrase, phrase

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        _leave_ascii_locale()
        prepare_streams()
        translate_argparse()
    # guji does no linear algebra, and each idle thread of NumPy's reserves memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # readers make many small objects and few cycles
    try:
        args = _parse(list(sys.argv[1:] if argv is None else argv))
        print_log(verbose=args.verbose)
        status = int(args.run(args))
        sys.stdout.flush()
        return status
    except GujiError as error:
        return _fail(error.message)
    except MemoryError:
        return _fail(phrase("cli.out_of_memory"))
    except OSError as error:
        log.debug("", exc_info=True)
        return _fail(phrase("cli.system_error", cause=error))
    except KeyboardInterrupt:
        _fail(phrase("cli.interrupted"))
        return _INTERRUPTED
    except Exception as error:
        failure = InternalError.of(error)
        log.debug(failure.trace)
        return _fail(failure.message)


def _fail(message: Phrase) -> int:
    say(phrase("cli.failure", message=message), aside=True)
    return GujiError.exit_status


def _leave_ascii_locale() -> None:
    """Under LANG=C, as in cron, Python may take Chinese file names for undecodable bytes."""
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        os.execve(sys.executable, sys.orig_argv, os.environ | {"PYTHONUTF8": "1"})


def _parse(arguments: list[str]) -> Namespace:
    if arguments[:1] == ["--verbose"]:
        arguments = [*arguments[1:2], "--verbose", *arguments[2:]]
    if not arguments or arguments[0] not in VERBS:
        return _general_parser().parse_args(arguments)  # exits with help or an error
    verb = arguments[0]
    command = import_module(f"guji.commands.{verb}")  # only the chosen verb is imported
    parser = ArgumentParser(prog=f"guji {verb}", description=words(VERBS[verb]))
    command.add_arguments(parser)
    parser.add_argument("--verbose", action="store_true", help=words(phrase("cli.verbose")))
    parser.set_defaults(run=command.run)
    return parser.parse_intermixed_args(arguments[1:])


def _general_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="guji", description=words(phrase("cli.about")))
    parser.add_argument("--version", action="version", version=f"guji {guji.__version__}")
    verbs = parser.add_subparsers(metavar="COMMAND", required=True)
    for verb, summary in VERBS.items():
        verbs.add_parser(verb, help=words(summary))
    return parser
