"""One small library of editions, built once for the commands and the page."""

import shutil

import pytest

import guji
from collation.made_up import (
    BASE,
    FIRST,
    LATE,
    OTHER,
    PLANTS,
    RECUT,
    STRANGER,
    prose,
    write_edition,
)
from deliveries import SAMPLES, write


def write_plants(source):
    """One volume of the sample book with scans, and a copy in which one character is another."""
    for book in (PLANTS, RECUT):
        for kind, suffix in (("PDF", "pdf"), ("TXT", "txt")):
            folder = source / book / "object" / kind / "0001"
            folder.mkdir(parents=True)
            shutil.copy(SAMPLES / PLANTS / "object" / kind / "0001" / f"0003B.{suffix}", folder)
        record = (
            f"<book><metadata><identifier><bookID>{book}</bookID></identifier></metadata></book>"
        )
        write(source / book / "metadata" / f"{book}.xml", record)
    leaf = source / RECUT / "object/TXT/0001/0003B.txt"
    write(leaf, leaf.read_text("utf-8").replace("七株", "九株"))


@pytest.fixture(scope="session")
def editions_site(tmp_path_factory, private_cache):
    source = tmp_path_factory.mktemp("editions") / "source"
    one, two, three = prose(1, 9000), prose(2, 300), prose(3, 900)
    base = f"{one[:100]}會，{one[100:200]}曰{one[200:300]}乙{one[300:]}"
    base += f"{two}{three[:800]}天{three[800:]}"
    note = f"（=注{prose(4, 120)}）"
    other = f"{one[:100]}㑹{one[100:200]}云{one[200:300]}{one[300:400]}{note}{one[400:]}"
    other += f"{three[:800]}〓{three[800:]}{two}"
    write_edition(source, BASE, base, title="甲集", record="<edition>刻本</edition>")
    write_edition(source, OTHER, other, length=130, title="<b>乙編</b>")
    write_edition(source, STRANGER, prose(5, 2000) + one[:200], title="甲集")
    write_edition(source, FIRST, "𠀧州" + "".join(f"{prose(n, 9)}天下太平" for n in range(30)))
    write_edition(source, LATE, "".join(f"{prose(100 + n, 9)}天下𡘙平" for n in range(1, 4)))
    write_plants(source)
    site = source.parent / "古籍 site"
    assert not guji.build(source, site, jobs=1).errors
    return site
