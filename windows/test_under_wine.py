"""What Wine can show of Windows: drive letters, open files, code pages and Ctrl-C."""

import json
import shutil
import signal
import time
import urllib.parse
import urllib.request
import zipfile
from contextlib import contextmanager

import pytest

from deliveries import BOOK, SAMPLES, tree_bytes, write, write_book

PLANTS = "999913020260901"
TEXT = {"0001": {"0001": "天下太平"}}


@pytest.fixture(scope="module")
def sample(windows):
    shutil.copytree(SAMPLES / PLANTS, windows.d / "提交 数据" / PLANTS)
    return "D:\\提交 数据"


@contextmanager
def held_open(windows, path):
    code = "import sys; file = open(sys.argv[1], 'rb'); print(flush=True); sys.stdin.read()"
    holder = windows.python("-c", code, path)
    assert holder.stdout.readline()
    try:
        yield
    finally:
        holder.communicate(timeout=60)


def test_the_zip_has_a_licence_for_python_and_each_wheel(portable_zip):
    with zipfile.ZipFile(portable_zip) as archive:
        names = [name.split("/") for name in archive.namelist()]
    wheels = {name[2] for name in names if name[1] == "packages" and "dist-info" in name[2]}
    licensed = {name[2] for name in names if name[1] == "licences" and len(name) > 3}
    assert len(licensed - {"Python"}) == len(wheels) - 1 > 20  # guji has no licence of its own
    assert "Python" in licensed


def test_build_search_and_pack_with_redirected_chinese(windows, sample):
    assert windows.guji("build", sample, "-o", "D:\\网站")[0] == 0
    assert list((windows.d / "网站").rglob("*.screen.jpg"))
    assert "皆百年物" in windows.guji("search", "百年", "--site", "D:\\网站")[1].replace(
        "【", ""
    ).replace("】", "")
    assert windows.guji("pack", sample, "-o", "D:\\副本.zip", "--images", "none")[0] == 0
    assert zipfile.ZipFile(windows.d / "副本.zip").testzip() is None


def test_sources_on_two_drives_and_a_list_held_open(windows, sample):
    write_book(windows.e / "第二批", TEXT)
    command = ("check", sample, "E:\\第二批", "--report", "D:\\报告")
    assert windows.guji(*command)[0] == 1
    before = tree_bytes(windows.d / "报告")
    assert {"D:/", "E:/"} == {
        line[66:69] for line in before["manifest.sha256"].decode().splitlines()
    }

    write(windows.e / "第二批" / BOOK / "无关.doc", "")
    with held_open(windows, "D:\\报告\\findings.xlsx"):
        status, output, errors = windows.guji(*command)
    assert status == 2 and "Verdict: " in output and "open in another program" in errors
    assert tree_bytes(windows.d / "报告") == before


def test_an_open_page_does_not_stop_a_build(windows):
    command = ("build", "D:\\一书", "-o", "D:\\一站")
    write_book(windows.d / "一书", TEXT)
    windows.guji(*command)
    write_book(windows.d / "一书", {"0001": {"0001": "天下大同"}})
    with held_open(windows, f"D:\\一站\\books\\{BOOK}\\0001.html"):
        assert windows.guji(*command)[0] == 0
    assert "大同" in (windows.d / "一站/books" / BOOK / "0001.html").read_text("utf-8")


def test_a_book_at_a_drives_root_is_named_after_its_disk(windows):
    shutil.copytree(SAMPLES / "硯譜小識", windows.f, dirs_exist_ok=True)
    (book,) = json.loads(windows.guji("show", "F:\\", "--format", "json")[1])["books"]
    assert book["id"] == "disk-f"


def test_paths_of_over_260_characters_are_read_and_written(windows):
    """Wine has no such limit, so this shows only that guji's long form of a path works."""
    deep = ["x" * 60] * 3
    write_book(windows.d.joinpath("长", *deep, "x" * 50), TEXT)
    site = "\\".join(["D:", "长站", *deep, "y" * 30])
    assert windows.guji("build", "D:\\长", "-o", site)[0] == 0
    assert "Up to date" in windows.guji("build", "D:\\长", "-o", site)[1]
    assert "Total: 1" in windows.guji("search", "太平", "--site", site)[1]
    _, output, _ = windows.guji("check", "D:\\长", "--report", "D:\\长报告")
    assert "\\\\?" not in output
    assert (windows.d / "长报告/manifest.sha256").read_text("utf-8").count("\n") == 2


def test_the_verdict_survives_a_closed_pipe(windows):
    write_book(windows.d / "管道", TEXT)
    check = windows.python("-m", "guji", "check", "D:\\管道", "--quick")
    check.stdout.close()
    assert b"guji:" not in check.stderr.read()
    assert check.wait() == 1


def test_ctrl_c_does_not_wait_for_the_running_job(windows):
    code = (
        "import functools, time; from guji.work.executor import open_executor\n"
        "with open_executor(1) as executor:\n"
        "    executor.submit(int)(); job = executor.submit(functools.partial(time.sleep, 3600))\n"
        "    print(flush=True); job()"
    )
    process = windows.python("-c", code)
    assert process.stdout.readline()
    time.sleep(1)
    process.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in process.communicate(timeout=120)[1]


def test_a_double_click_opens_the_desk_and_it_writes_a_report(windows, sample):
    desk = windows.start("cmd", "/c", f"{windows.home}\\打开验收台.cmd", "--no-open")
    address = next(line for line in desk.stdout if b"http://127.0.0.1:" in line).decode().strip()
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def ask(name, delivery="", **fields):
        url = f"{address}api/{name}?delivery={delivery}"
        request = urllib.request.Request(url, json.dumps(fields).encode())
        request.add_header("Content-Type", "application/json")
        return json.load(opener.open(request, timeout=300))

    assert "验收" in opener.open(address).read().decode()
    assert "D:" in json.dumps(ask("start")["places"])
    delivery = ask("open", paths=[sample])["delivery"]["id"]
    for _ in range(600):
        if (state := ask("state")["delivery"])["stage"] == "done" or state["problem"]:
            break
        time.sleep(0.5)
    assert (state["stage"], state["problem"]) == ("done", "")
    picture = opener.open(f"{address}pictures/{delivery}/{PLANTS}/0001/0002A/0.full.jpg").read()
    assert picture.startswith(b"\xff\xd8")
    written = ask("report", delivery)["delivery"]["report"]
    for _ in range(600):
        if written["stage"] != "writing":
            break
        time.sleep(0.5)
        written = ask("state")["delivery"]["report"]
    assert (written["stage"], written["problem"]) == ("written", "")
    report = written["name"]
    page = opener.open(f"{address}reports/{urllib.parse.quote(report)}/report.html").read()
    assert "山居草木記" in page.decode()
    ask("quit")
    assert desk.wait(timeout=120) == 0
