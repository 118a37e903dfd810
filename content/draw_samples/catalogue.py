"""The sample books and their records. Delivery handbook, appendix B.

無是公, 烏有先生 and 子虛 are the proverbial names for people who do not exist.
"""

from typing import NamedTuple

from lxml.builder import E
from lxml.etree import _Element as Element

from draw_samples.binding import Plan

HOLDER = "示例圖書館（虛構）"
DIMENSION = "12.1×7.6cm"
_NOTICE = "示例數據。正文由語言模型爲本項目擬作，書影由程序繪製；人名、堂號、年代及收藏均屬虛構。"
_LAYOUT = "八行十七字，小字雙行同，白口，左右雙邊，單黑魚尾。"


class Work(NamedTuple):
    id: str
    title: str
    author: str
    subject: str
    abstract: str
    volumes: tuple[Plan, ...] = ()

    @property
    def call_number(self) -> str:
        return f"示{self.id[11:15]}"


BOOK = Work(
    "999913020260901",
    "山居草木記：二卷",
    "無是公",
    "子部　譜錄類　花草樹木之屬",
    "記山居所見草木九種，上卷木，下卷草，各述其性情與種植之法，而歸於順物之性。注文雙行，多記山中土俗。",
    (
        Plan("plants-1.txt", "第一册（序、卷上）", "山居草木記上", "按此木疑即山礬之類俟再訪之"),
        Plan("plants-2.txt", "第二册（卷下、跋）", "山居草木記下"),
    ),
)
SERIES = Work(
    "999913020260902",
    "烏有齋叢書：三種",
    "烏有先生",
    "類叢部　叢書類　雜纂之屬",
    "彙刻小品三種：一說硯，一說泉，一爲四時絕句。",
)
PARTS = (
    Work(
        f"{SERIES.id}0001",
        "硯說：一卷",
        "無是公",
        "子部　譜錄類　器物之屬",
        "論辨石、滌硯，末附硯銘。",
        (Plan("inkstones.txt", "第一册（硯說）", "硯說"),),
    ),
    Work(
        f"{SERIES.id}0002",
        "煮泉錄：一卷",
        "烏有先生",
        "子部　譜錄類　飲食之屬",
        "論擇泉、候火、待客三事。",
        (Plan("springs.txt", "第一册（煮泉錄）", "煮泉錄"),),
    ),
    Work(
        f"{SERIES.id}0003",
        "溪上吟：一卷",
        "無是公",
        "集部　別集類　清別集",
        "五言絕句四首，分詠四時。",
        (Plan("poems.txt", "第一册（溪上吟）", "溪上吟"),),
    ),
)


def _person(tag: str, name: str, role: str) -> Element:
    return E(tag, name, statementOfResponsiblePerson="清", role=role)


def record(work: Work) -> list[Element]:
    """The elements of a record, in the handbook's order. The single book has the fullest."""

    def in_book(*elements: Element) -> tuple[Element, ...]:
        return elements if work is BOOK else ()

    year, reign = ("1750", "清乾隆十五年") if work is BOOK else ("1825", "清道光五年")
    return [
        E.identifier(E.bookID(work.id)),
        E.titlesAndAuthors(
            E.titleAndAuthor(
                E.title(work.title),
                _person("creator", work.author, "編" if work is SERIES else "撰"),
                *in_book(_person("contributor", "烏有先生", "注")),
            ),
            *in_book(E.otherTitleAndAuthor(E.otherTitle("聽雨軒草木記"))),
        ),
        E.edition("刻本"),
        E.publishers(
            E.publisher("子虛書堂"),
            E.placeOfPublication("南山"),
            E.publishingMethod("刻"),
            E.issued(GregorianCalendar=year, ChineseCalendar=reign),
        ),
        E.physicalDescriptions(
            E.binding("綫裝"),
            E.quantity(f"{len(work.volumes or PARTS)}册"),
            E.dimension(DIMENSION),
            *in_book(E.accompanyingMaterial("浮簽1紙")),
        ),
        E.descriptions(
            E.description(_NOTICE),
            E.editionDescription(f"{reign}（{year}）子虛書堂刻巾箱本"),
            *in_book(
                E.creatorDescription("無是公、烏有先生，皆假託之名。"),
                E.missingCharacters("卷上梅條漫漶一字；霧中木條有外字一。"),
            ),
            E.frameSize("9.1×6.5cm"),
            E.paragraphFormat(_LAYOUT),
            E.abstract(work.abstract),
        ),
        E.provenances(
            E.provenance("鈐「烏有齋藏」朱文方印。"),
            *in_book(E.inscriptionWriter("烏有先生", writerStat="清", inscriptionRole="跋")),
        ),
        E.locations(E.collectionUnit(HOLDER), E.callNumber(work.call_number)),
        *_relations(work),
        E.subjects(*in_book(E.subject("園藝")), E.FDC(work.subject)),
        E.language("漢文"),
        E.rights("公開"),
        E.type("漢文古籍"),
    ]


def _relations(work: Work) -> list[Element]:
    if work is SERIES:
        pairs = ((E("sub-series", part.title), E("sub-seriesLink", part.id)) for part in PARTS)
        return [E.relations(*(element for pair in pairs for element in pair))]
    return [E.relations(E.series(SERIES.title), E.seriesLink(SERIES.id))] if work in PARTS else []
