"""The command line. Exit status: 0 done, 1 the input has errors, 2 nothing could be done."""

import gc
import io
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module

from guji.commands import VERBS
from guji.commands.printing import say
from guji.errors import GujiError

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        _leave_ascii_locale()
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A GBK console cannot show every character; an escape at least names it.
            stream.reconfigure(errors="backslashreplace")
    # guji does no linear algebra, and each idle thread of NumPy's reserves memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # readers make many small objects and few cycles
    try:
        status = _run(words)
        sys.stdout.flush()
        return status
    except GujiError as error:
        say(f"guji: {error}", aside=True)
        return error.exit_status
    except BrokenPipeError:  # as with `guji show … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (OSError, MemoryError) as error:
        cause = str(error) or "out of memory"
        say(f"guji: {cause}. Put that right and run the command again.", aside=True)
        return GujiError.exit_status
    except KeyboardInterrupt:
        say("guji: interrupted. Run the command again to go on.", aside=True)
        return _INTERRUPTED


def _leave_ascii_locale() -> None:
    """Under LANG=C, as in cron, Python may take Chinese file names for undecodable bytes."""
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        os.execve(sys.executable, sys.orig_argv, os.environ | {"PYTHONUTF8": "1"})


def _run(words: list[str]) -> int:
    if words and words[0] in VERBS:
        # Only the chosen verb is imported.
        command = import_module(f"guji.commands.{words[0]}")
        parser = ArgumentParser(prog=f"guji {words[0]}", description=VERBS[words[0]])
        command.add_arguments(parser)
        return int(command.run(parser.parse_intermixed_args(words[1:])))
    from importlib.metadata import version

    parser = ArgumentParser(prog="guji", description="Publish digitised Chinese ancient books.")
    parser.add_argument("--version", action="version", version=f"guji {version('guji')}")
    verbs = parser.add_subparsers(metavar="COMMAND", required=True)
    for verb, summary in VERBS.items():
        verbs.add_parser(verb, help=summary)
    parser.parse_args(words)
    return GujiError.exit_status
