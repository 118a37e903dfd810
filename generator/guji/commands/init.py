"""`guji init`: a new site folder."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from string import Template
from typing import get_args

import guji
from guji.commands.printing import say, words
from guji.config import CONFIG_NAME, CONTENT, PathLike
from guji.errors import GujiError
from guji.messages import Language, phrase
from guji.model.settings import Settings
from guji.pages.strings import interface_strings

_STARTER = Path(guji.__file__).parent / "starter"
_SAMPLE = "deliveries"


def init(
    folder: PathLike = ".",
    *,
    title: str = "",
    language: Language = "zh-Hans",
    sources: Sequence[PathLike] = (),
) -> Path:
    """Write content/ in the folder and return its guji.toml. With no sources, add a sample book."""
    content = Path(folder) / CONTENT
    for source in sources:
        if not Path(source).exists():
            raise GujiError(phrase("init.no_source", source=source))
    strings = interface_strings(Settings(language=language))
    values = {
        "title": title or strings("site_title"),
        "language": language,
        "sources": [str(Path(source).absolute()) for source in sources] or [_SAMPLE],
    }
    # JSON's strings and lists are TOML's too.
    config = Template((_STARTER / CONFIG_NAME).read_text("utf-8")).substitute(
        {key: json.dumps(value, ensure_ascii=False) for key, value in values.items()}
    )
    files = {CONFIG_NAME: config.encode(), "about.md": strings("starter_about").encode()}
    for path in () if sources else (_STARTER / _SAMPLE).rglob("*.*"):
        files[str(path.relative_to(_STARTER))] = path.read_bytes()
    for name in files:
        if (content / name).exists():
            raise GujiError(phrase("init.exists", path=content / name))
    for name, data in files.items():
        (content / name).parent.mkdir(parents=True, exist_ok=True)
        (content / name).write_bytes(data)
    return content / CONFIG_NAME


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", nargs="?", default=".", metavar="FOLDER", help=words(phrase("init.folder")))
    add("--title", default="", help=words(phrase("init.title")))
    add(
        "--language",
        choices=get_args(Language),
        default="zh-Hans",
        help=words(phrase("init.language")),
    )
    add("--source", action="append", default=[], metavar="SRC", help=words(phrase("init.source")))


def run(args: Namespace) -> int:
    config = init(args.folder, title=args.title, language=args.language, sources=args.source)
    say(phrase("init.written", config=config))
    say(phrase("init.next", folder=Path(args.folder).absolute()))
    return 0
