"""Caches notice a change in the code and data that shape the output."""

import json
import shutil
from importlib.resources import files

import guji
from deliveries import write, write_book
from guji.library.code_stamp import code_stamp
from guji.work.cache import cache_folder


def test_an_edited_variant_package_reaches_the_index(tmp_path, cli):
    source, site = write_book(tmp_path, {"0001": {"0001": "甲子"}}), tmp_path / "site"
    table = shutil.copytree(files("yitizi"), tmp_path / "packages/yitizi") / "yitizi.json"
    totals = []
    for links in ({}, {"甲": "乙"}):
        write(table, json.dumps(links))
        environment = {"PYTHONPATH": str(tmp_path / "packages")}
        assert cli("build", source, "-o", site, "--jobs", 1, env=environment).returncode == 0
        totals.append(guji.search("乙子", site).total)
    assert totals == [0, 1]


def test_an_upgraded_package_or_an_edited_theme_changes_the_stamp(tmp_path, monkeypatch):
    installed = write(tmp_path / "packages/markdown-1.0.dist-info/METADATA", "").parent
    template = write(tmp_path / "theme/base.html", "one")
    monkeypatch.syspath_prepend(installed.parent)
    stamps = [code_stamp([template.parent])]
    assert code_stamp([template.parent]) == stamps[0]
    installed.rename(installed.with_name("markdown-1.1.dist-info"))
    stamps.append(code_stamp([template.parent]))
    write(template, "another")
    stamps.append(code_stamp([template.parent]))
    assert len(set(stamps)) == 3


def test_find_indexes_again_after_an_upgrade(sample_site, tmp_path, monkeypatch):
    def indexes():
        assert guji.find("硯譜", sample_site).total
        return set((cache_folder(sample_site) / "find").iterdir())

    before = indexes()
    assert indexes() == before
    write(tmp_path / "whoosh-9.dist-info/METADATA", "")
    monkeypatch.syspath_prepend(tmp_path)
    assert indexes().isdisjoint(before)
