"""Records, structure and contents, against the delivery handbook's own tables and examples."""

import re
from itertools import groupby

import pytest
from lxml import etree

import guji
from deliveries import BOOK, write, write_book


def record_of(tmp_path, extra):
    return guji.show(write_book(tmp_path, {}, record=extra))["books"][0]["record"][2:]


def groups(fields):
    ordered = sorted(fields, key=lambda field: field["group"])
    return [[f["value"] for f in group] for _, group in groupby(ordered, lambda f: f["group"])]


@pytest.mark.parametrize("name", ["000013020230011.xml", "000013020230014.xml"])
def test_no_value_of_the_handbooks_examples_is_lost(shared, name):
    path = shared / "examples" / name
    shown, root = guji.show(path), etree.parse(path).getroot()
    given = [
        v
        for e in root.find("metadata").iter()
        for v in (e.text.strip() if e.text else "", *e.values())
        if v
    ]
    fields = [field for book in shown["books"] for field in book["record"]]
    assert sorted(given) == sorted(
        v for f in fields for v in (f["value"], *f["qualifiers"].values()) if v
    )
    entries = [(e["title"], e["level"], e["leaf"]) for b in shown["books"] for e in b["contents"]]
    assert entries == [
        (item.get("volumeTitleAndArticleTitle"), int(item.get("levelNumber")), item.get("page"))
        for item in root.iter("catalogItem")
    ]
    assert shown["findings"] == []


def test_every_tag_of_appendix_b_is_known(shared):
    from guji.model.elements import ELEMENTS

    text = (shared / "standards/delivery-handbook.txt").read_text("utf-8")
    table = text[text.index("B.1 基本元数据") : text.index("B.2 古籍分册数据")]
    qualifiers = {"statementOfResponsiblePerson", "role", "writerStat", "inscriptionRole"}
    tags = set(re.findall(r"([A-Za-z-]+) 字符串", table)) - qualifiers
    assert len(tags) > 50
    assert tags - set(ELEMENTS) == {"GregorianCalendar", "ChineseCalendar"}


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ("publisher:甲 place:子 publisher:乙 place:丑", [["甲", "子"], ["乙", "丑"]]),
        ("publisher:甲 publisher:乙 place:子 place:丑", [["甲", "子"], ["乙", "丑"]]),
        ("publisher:甲 publisher:乙 place: place:丑", [["甲"], ["乙", "丑"]]),
        ("place:子 issued:一 publisher:乙 place:丑 issued:二", [["子", "一"], ["乙", "丑", "二"]]),
    ],
)
def test_publisher_fields_pair_by_order(tmp_path, members, expected):
    pairs = (member.replace("place", "placeOfPublication").split(":") for member in members.split())
    xml = "".join(f"<{tag}>{value}</{tag}>" for tag, value in pairs)
    assert groups(record_of(tmp_path, f"<publishers>{xml}</publishers>")) == expected


def test_unknown_elements_and_attributes_are_kept(tmp_path):
    fields = record_of(
        tmp_path,
        '<seal colour="朱">某印</seal><repair><title>補紙</title></repair>'
        '<provenances><inscriptionWriter writerStat="清" inscriptionRole="跋">某'
        "</inscriptionWriter>"
        "</provenances><contributor>乙<role>校</role></contributor>",
    )
    assert [(f["name"], f["value"], f["qualifiers"]) for f in fields] == [
        ("seal", "某印", {"colour": "朱"}),
        ("repair/title", "補紙", {}),
        ("inscriptionWriter", "某", {"period": "清", "role": "跋"}),
        ("contributor", "乙", {"role": "校"}),
    ]


def test_a_broken_xml_is_named_and_its_leaves_are_still_read(tmp_path, cli):
    folder = write_book(tmp_path, {"0001": {"0001": "天下"}})
    xml = folder / "metadata" / f"{BOOK}.xml"
    write(xml, xml.read_text("utf-8").replace("</titlesAndAuthors>", "</oops>"))
    done = cli("show", folder)
    assert done.returncode == 1
    assert f"{BOOK}.xml:5: is not well-formed XML" in done.stderr
    assert "天下" in done.stdout


def test_entities_are_never_expanded(tmp_path):
    secret = write(tmp_path / "secret.txt", "機密")
    bomb = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    xml = write(
        tmp_path / "source" / f"{BOOK}.xml",
        f'<!DOCTYPE book [<!ENTITY x SYSTEM "{secret.as_uri()}"><!ENTITY e0 "哈">{bomb}]>'
        f"<book><metadata><bookID>{BOOK}</bookID><title>&x;&e12;</title></metadata></book>",
    )
    shown = guji.show(xml)
    assert shown["books"][0]["title"] == "&x;&e12;"
    assert [finding["rule"] for finding in shown["findings"]] == ["xml-entity"]
