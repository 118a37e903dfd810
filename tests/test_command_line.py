"""What holds for every command: its language, its exit status and its failures."""

import io
import json
import os
import re
import subprocess
import sys

import pytest

from deliveries import write, write_book
from guji.cli import main
from guji.commands import VERBS
from guji.config import load_project_under_test
from guji.messages import phrase
from guji.messages.language import language_for

TEXT = {"0001": {"0001": "天下"}}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("variables", "on_terminal", "in_pipe"),
    [
        ({"LANG": "zh_CN.UTF-8"}, "zh-Hans", "en"),
        ({"LANG": "zh_HK.UTF-8"}, "zh-Hant", "en"),
        ({"LANG": "zh_CN.UTF-8", "LC_ALL": "C"}, "en", "en"),
        ({"LANG": "en_GB.UTF-8", "LANGUAGE": "zh_TW:en"}, "zh-Hant", "en"),
        ({"LANG": "zh_CN.UTF-8", "GUJI_LANGUAGE": "en"}, "en", "en"),
        ({"LANG": "de_DE.UTF-8", "GUJI_LANGUAGE": "zh-Hant"}, "zh-Hant", "zh-Hant"),
    ],
)
def test_the_language_is_the_chosen_one_else_a_terminals(
    monkeypatch, variables, on_terminal, in_pipe
):
    monkeypatch.setattr(os, "environ", variables)
    assert (language_for(Terminal()), language_for(io.StringIO())) == (on_terminal, in_pipe)


def test_traditional_characters_leave_the_values_as_written():
    assert phrase("build.open", path="网站").text("zh-Hant") == "請打開 网站"


@pytest.mark.parametrize("verb", VERBS)
def test_help_is_in_chinese(verb, monkeypatch, capsys):
    monkeypatch.setenv("GUJI_LANGUAGE", "zh-Hans")
    with pytest.raises(SystemExit):
        main([verb, "--help"])
    text = " ".join(capsys.readouterr().out.split()).replace("show this help message and exit", "")
    assert re.findall(r"[a-z]+ [a-z]+ [a-z]+ [a-z]+", text) == []


def test_findings_and_usage_speak_chinese_and_json_stays_as_it_is(tmp_path, cli):
    source, chinese = write_book(tmp_path, TEXT), {"GUJI_LANGUAGE": "zh-Hans"}
    assert "错误：无法识别的参数" in cli("build", "--wrong", env=chinese).stderr
    done = cli("check", source, "--quick", "-j", 1, env=chinese)
    prose = re.sub(r"\S*[/\\]\S*|\[.*?\]", "", done.stdout + done.stderr)
    assert "返工" in prose and re.findall(r"[a-z]+ [a-z]+", prose) == []
    done = cli("check", source, "--quick", "-j", 1, "--format", "json", env=chinese)
    assert all(finding["remedy"][0].isascii() for finding in json.loads(done.stdout)["findings"])


@pytest.mark.parametrize("flags", [(), ("--format", "json")])
def test_the_verdict_survives_closed_pipes(tmp_path, flags):
    command = [sys.executable, "-m", "guji", "check", write_book(tmp_path, TEXT), "--quick", *flags]
    check = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    check.stdout.close()
    check.stderr.close()
    assert check.wait() == 1


def test_an_internal_error_blames_no_file_and_verbose_shows_its_traceback(monkeypatch, capsys):
    monkeypatch.setattr("guji.commands.show.load_project", lambda *_: 1 / 0)
    for flags, has_traceback in (([], False), (["--verbose"], True)):
        assert main(["show", "anything", *flags]) == 2
        printed = capsys.readouterr().err
        assert "ZeroDivisionError" in printed and "not in your files" in printed
        assert ("Traceback" in printed) == has_traceback


def test_a_config_on_the_disk_under_test_is_reported_and_not_obeyed(tmp_path, monkeypatch, cli):
    disk = write_book(tmp_path / "disk", TEXT).parent
    softening = '[check]\ninfo = ["files-kind-missing"]'
    for file in (disk / "guji.toml", disk / "content/guji.toml"):
        write(file, f'sources = ["elsewhere"]\n{softening}')
    done = cli("check", ".", "--quick", "--format", "json", cwd=disk)
    report = json.loads(done.stdout)
    assert "Config: none" in done.stderr and report["changed_severities"] == {}
    assert [finding["rule"] for finding in report["findings"]].count("config-on-disk") == 2

    monkeypatch.chdir(tmp_path)
    write(tmp_path / "content/guji.toml", softening)
    sources, settings = load_project_under_test(disk)
    assert (sources, settings.check.info) == ([disk], ("files-kind-missing",))
