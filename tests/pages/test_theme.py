import re
import tomllib
from collections import Counter

import pytest

from guji.errors import GujiError
from guji.model.settings import Settings
from guji.pages.assets import static_files, write_assets
from guji.pages.home import write_home
from guji.pages.strings import LANGUAGES, interface_strings
from guji.pages.theme import theme_files
from guji.work.writer import Writer


def theme(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return Settings(theme=str(folder))


def test_every_language_has_the_same_placeholders():
    tables = [interface_strings(Settings(language=language)).table for language in LANGUAGES]
    for key in tables[0]:
        assert len({frozenset(re.findall(r"\{\w+\}", table[key])) for table in tables}) == 1, key


def test_no_key_is_in_two_files():
    files = theme_files(Settings(), "strings").values()
    keys = Counter(key for path in files for key in tomllib.loads(path.read_text("utf-8")))
    assert [key for key, count in keys.items() if count > 1] == []


def test_every_string_that_a_script_asks_for_exists():
    scripts = [p for p in theme_files(Settings(), "static").values() if p.suffix == ".js"]
    asked = {key for p in scripts for key in re.findall(r'\bt\("([\w.]+)"', p.read_text("utf-8"))}
    assert "loading" in asked
    assert asked <= set(interface_strings(Settings()).table)


def test_a_publishers_files_replace_the_defaults_one_by_one(tmp_path):
    files = {
        "templates/parts/search-box.html": "{% macro search_box(root) %}<p>本館</p>{% endmacro %}",
        "strings/own.toml": 'site_title = ["本馆", "本館", "Ours"]',
        "static/css/tree.css": "/* ours */",
    }
    settings, site = theme(tmp_path / "theme", files), tmp_path / "site"
    write_assets(Writer(site), settings)
    write_home(Writer(site), settings, [])
    page = (site / "index.html").read_text("utf-8")
    assert "<p>本館</p>" in page
    assert "<h1>本馆</h1>" in page
    assert (site / "static/css/tree.css").read_text("utf-8") == "/* ours */"
    assert (site / "static/css/base.css").is_file()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("templates/home.html", "\n{% if %}", "home.html:2"),
        ("templates/home.html", "{{ nothing }}", "'nothing' is undefined"),
        ("strings/own.toml", 'books = "書"', "own.toml: write books = "),
        ("strings/own.toml", "books = [", "cannot read .*own.toml"),
    ],
)
def test_a_fault_in_a_theme_is_named(tmp_path, name, text, message):
    with pytest.raises(GujiError, match=message):
        write_home(Writer(tmp_path / "site"), theme(tmp_path, {name: text}), [])


def test_strings_that_one_script_carries_are_not_asked_for_elsewhere():
    files = static_files(Settings())
    site_script = files["site.js"].decode()
    assert '"cite_holder"' not in site_script
    for name in (name for name in files if name.endswith(".all.js")):
        script = files[name].decode()
        for key in re.findall(r'\bt\("([\w.]+)"', script):
            assert f'"{key}":' in site_script + script, (name, key)
