"""Contents from bookmarks and from lists."""

import pytest
from pikepdf import Dictionary, Name, NameTree, String

from deliveries import write
from held_files import hold, pdf, read


def contents(source):
    books, findings = read(source)
    (book,) = books.values()
    return [(e.level, e.title, f"{e.volume}/{e.leaf}") for e in book.contents], findings


def test_bookmarks_keep_their_levels(held):
    write(held / "上.pdf", pdf(3, [("卷一", 0, [("乾", 1), ("坤", 2)]), ("跋", 2)]))
    assert contents(held)[0] == [
        (2, "卷一", "上/0001"),
        (3, "乾", "上/0002"),
        (3, "坤", "上/0003"),
        (2, "跋", "上/0003"),
    ]


def test_bookmarks_by_action_by_name_in_gbk_and_in_a_loop(held):
    def change(document):
        first, second = document.Root.Outlines.First, document.Root.Outlines.Last
        names = NameTree.new(document)
        names["end"] = Dictionary(D=second.Dest)
        document.Root.Names = Dictionary(Dests=names.obj)
        first.A = Dictionary(S=Name.GoTo, D=first.Dest)
        del first["/Dest"]
        first.Title = String("周易上经".encode("gbk"))
        second.Dest, second.Next, second.First = String("end"), first, second

    write(held / "上.pdf", pdf(3, [("", 1), ("末", 2)], change=change))
    assert contents(held) == ([(2, "周易上经", "上/0002"), (2, "末", "上/0003")], [])


LISTS = [
    "#版本=1.0\n首卷之一 ………… 1\n\t天文 ………… 1\n\t\t地理 2 ………… 2\n人事 ………… 2\n",
    "首卷之一\t1\r\n  天文\t1\r\n\r\n    地理 2\t2\r\n人事\t2",
    "  首卷之一\n      天文......1\n          地理 2.. 0002 \n  人事 2\n",
    "首卷之一　１\n　天文　１\n　　地理 2　２\n人事@2\n",
]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030", "big5"])
@pytest.mark.parametrize("text", LISTS)
def test_a_list_in_every_form_replaces_the_bookmarks(held, text, encoding):
    write(held / "周易.pdf", pdf(bookmarks=[("舊", 0)]))
    write(held / "周易.txt", text.encode(encoding))
    assert contents(held / "周易.pdf") == (
        [
            (2, "首卷之一", "0001/0001"),
            (3, "天文", "0001/0001"),
            (4, "地理 2", "0001/0002"),
            (2, "人事", "0001/0002"),
        ],
        [],
    )


@pytest.mark.parametrize(
    "lists",
    [
        {"catalog.txt": "甲 1\n乙 2\n丙 3\n丁 4"},
        {"目录.txt": "甲 1\n乙 2\n丙 1\n丁 2"},
        {"卷上.txt": "甲 1\n乙 2", "卷下/目錄.txt": "丙 1\n丁 2"},
        {"卷上_目录.txt": "甲 1\n乙 2", "卷下.toc.txt": "丙 7\n丁 8"},
        {"bookmark.txt": "甲 1\n乙 2\n丙 3\n丁 4", "bookmark_gbk.txt": "甲 1\n乙 2\n丙 3\n丁 4"},
    ],
)
def test_pages_run_through_a_book_or_start_again_in_each_volume(held, lists):
    hold(held, "卷上.pdf 卷下/7.jpg 卷下/8.jpg")
    for name, text in lists.items():
        write(held / name, text)
    entries, findings = contents(held)
    assert [place for *_, place in entries] == ["卷上/0001", "卷上/0002", "卷下/0007", "卷下/0008"]
    assert not findings


def test_a_list_with_the_number_of_its_volume_is_no_leaf(held):
    hold(held, "1.pdf 2/p1.jpg")
    write(held / "1.txt", "甲 2")
    write(held / "2.txt", "乙 1")
    assert contents(held) == ([(2, "甲", "0001/0002"), (2, "乙", "0002/p1")], [])


def test_a_file_named_by_itself_takes_a_nameless_list_only_if_it_lies_alone(held):
    write(hold(held, "周易.pdf") / "目录.txt", "甲 2")
    assert contents(held / "周易.pdf") == ([(2, "甲", "0001/0002")], [])
    assert contents(hold(held, "論語.pdf") / "周易.pdf") == ([], [])


def test_a_page_beyond_the_end_is_an_error_of_its_line_alone(held):
    write(hold(held, "上.pdf") / "catalog.txt", "甲 1\n乙 9\n")
    assert contents(held) == (
        [(2, "甲", "上/0001"), (2, "乙", "/9")],
        [("contents-no-leaf", "catalog.txt")],
    )


@pytest.mark.parametrize("line", ["乾（2）", "乾 (2)", "乾 2-3", "乾……2～3", "乾 p.2"])
def test_a_page_may_be_in_brackets_or_begin_a_range(held, line):
    write(hold(held, "周易.pdf") / "周易.txt", line)
    (entry,) = read(held / "周易.pdf")[0]["周易"].contents
    assert (entry.title, entry.leaf) == ("乾", "0002")
