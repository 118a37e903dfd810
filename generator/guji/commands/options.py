"""Flags that several verbs share."""

from argparse import ArgumentParser


def add_sources(parser: ArgumentParser, *, required: bool) -> None:
    default = "" if required else " (default: content/)"
    parser.add_argument(
        "sources",
        nargs="+" if required else "*",
        metavar="SRC",
        help=f"a package, a zip, or a folder that holds many{default}",
    )
    parser.add_argument("--config", metavar="FILE", help="the guji.toml to use")


def add_workers(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-j", "--jobs", type=int, metavar="N", help="processes (default: all cores)"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def add_site(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--site", default="site", metavar="OUT", help="a built site (default: site/)"
    )
