"""What a theme's template can and cannot do."""

import re

import pytest

from deliveries import REPOSITORY
from guji.errors import GujiError
from guji.model.record import Field, Record
from guji.model.settings import Settings
from guji.pages.render import render
from guji.work.writer import Writer


@pytest.fixture
def fill(tmp_path):
    (tmp_path / "theme/templates").mkdir(parents=True)
    (tmp_path / "secret.txt").write_text("secret", "utf-8")

    def run(template, **given):
        (tmp_path / "theme/templates/own.html").write_text(template, "utf-8")
        return render(Settings(theme=str(tmp_path / "theme")), "own.html", "own.html", **given)

    return run


@pytest.mark.parametrize(
    "expression",
    [
        "''.__class__",
        "book_uri.__globals__",
        "book_uri['__globals__']",
        "book_uri | attr('__globals__')",
        "[book_uri] | map(attribute='__globals__') | first",
        "'{0.__globals__}'.format(book_uri)",
        "([1] | select).gi_frame",
        "inline_css.func",
        "dict.mro()",
    ],
)
def test_pythons_internals_are_out_of_reach(fill, expression):
    with pytest.raises(GujiError, match=r"own\.html:2 does what the sandbox forbids"):
        fill("\n{{ " + expression + " }}")


@pytest.mark.parametrize(
    "template",
    [
        "{{ findings.clear() }}",
        "{{ [findings][0].append(1) }}",
        "{{ report.update(verdict='accept') }}",
        "{{ dict.update(report, verdict='accept') }}",
        "{% set report.verdict = 'accept' %}",
        "{% set report.verdict %}accept{% endset %}",
        "{{ rules.intersection_update([]) }}",
        "{{ t.table.clear() }}",
        "{{ path.write_text('changed') }}",
        "{{ path.read_text() }}",
        "{{ (path.parent / 'new').touch() }}",
        "{{ writer.write('new', 'text') }}",
    ],
)
def test_what_is_given_cannot_be_changed_or_used_on_files(fill, tmp_path, template):
    data = {"findings": ["fault"], "report": {"verdict": "rework"}, "rules": {"rule"}}
    with pytest.raises(GujiError, match=r"own\.html:1"):
        fill(template, path=tmp_path / "secret.txt", writer=Writer(tmp_path), **data)
    assert data == {"findings": ["fault"], "report": {"verdict": "rework"}, "rules": {"rule"}}
    assert (tmp_path / "secret.txt").read_text("utf-8") == "secret"
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    "template",
    [
        "{% include '../../secret.txt' %}",
        "{% include path %}",
        "{{ shared('../../secret.txt') }}",
        "{{ inline_css('../../../secret.txt') }}",
    ],
)
def test_a_file_outside_the_themes_cannot_be_named(fill, tmp_path, template):
    with pytest.raises(GujiError, match=r"cannot fill .*own\.html:1"):
        fill(template, path=str(tmp_path / "secret.txt"))


@pytest.mark.parametrize(
    ("link", "template"),
    [
        ("templates/link.html", "{% include 'link.html' %}"),
        ("static/css/link.css", "{{ inline_css('link.css') }}"),
    ],
)
def test_a_link_cannot_lead_outside_the_theme(fill, tmp_path, link, template):
    (tmp_path / "theme" / link).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / "theme" / link).symlink_to(tmp_path / "secret.txt")
    with pytest.raises(GujiError, match="outside the theme"):
        fill(template)


def test_a_template_reads_what_it_is_given_and_changes_what_it_made(fill):
    template = (
        "{% set names, seen, state = [], {}, namespace() %}"
        "{% for key, value in given.items() %}"
        "{{ names.append(loop.cycle(key.upper())) or '' }}{{ seen.update({key: value}) or '' }}"
        "{% endfor %}"
        "{% set state.title %}{{ record.first('title') }}{% endset %}"
        "{{ names | join }} {{ seen.b }} {{ state.title }}"
    )
    record = Record((Field("title", "論語"),))
    assert fill(template, given={"a": 1, "b": 2}, record=record) == "AB 2 論語"


def test_no_template_runs_outside_the_sandbox():
    unsandboxed = re.compile(r"(?<!Sandboxed)Environment\(|jinja2\.Template\(")
    sources = {path: path.read_text("utf-8") for path in (REPOSITORY / "generator").rglob("*.py")}
    users = {path: text for path, text in sources.items() if "jinja2" in text}
    assert sorted(path.name for path in users) == ["render.py", "sandbox.py"]
    assert not any(unsandboxed.search(text) for text in users.values())
