"""Faults of a 版式 package. Clauses are those of 汉文古籍版式描述规范."""

from guji.model.findings import Phrase, Rule

NO_FORMAT = Rule(
    id="layout-no-format",
    clause="版式 5.2.1",
    title=Phrase("No format applies to a leaf", "书叶没有适用的版式"),
    remedy=Phrase(
        "Supply Format.xml, with a using_page that covers it.",
        "补交 Format.xml，并使 using_page 涵盖该叶。",
    ),
    in_build="error",
)
REFERENCE = Rule(
    id="layout-reference",
    clause="版式 5.2.2",
    title=Phrase(
        "A font, paragraph style or text slot is not defined",
        "引用的字体、段落样式或文本版式未定义",
    ),
    remedy=Phrase(
        "Define it in Format.xml, or correct the id.", "在 Format.xml 中定义，或修正 id。"
    ),
    in_build="error",
)
NO_FILE = Rule(
    id="layout-file-missing",
    clause="版式 5.1",
    title=Phrase("A leaf's XML, image or cutout is missing", "缺少书叶 XML、图像或抠图"),
    remedy=Phrase(
        "Put it in XML, Image or Cutout, or correct its name.",
        "放入 XML、Image 或 Cutout 目录，或修正文件名。",
    ),
    in_build="error",
)
MALFORMED = Rule(
    id="layout-malformed",
    clause="版式 5.2",
    title=Phrase("A region or number is malformed", "区域或数值格式有误"),
    remedy=Phrase(
        "Write numbers, and a region as left,top,right,bottom.",
        "应填数字；区域按“左,上,右,下”填写。",
    ),
    in_build="error",
)
OFF_PAGE = Rule(
    id="layout-off-page",
    clause="版式 4.1",
    title=Phrase("A region lies off its page", "区域超出书叶范围"),
    remedy=Phrase("Correct the region or the page's size.", "修正区域或书叶宽高。"),
    in_build="warning",
)
PAGE_ID = Rule(
    id="layout-page-id",
    clause="版式 5.2.2",
    title=Phrase("A page id is missing or repeated", "书叶 id 缺失或重复"),
    remedy=Phrase(
        "Number the pages from 1 through the whole book.", "全书书叶 id 从 1 起且不重复。"
    ),
)
UNMATCHED = Rule(
    id="layout-unmatched",
    clause="版式 5.2.2",
    title=Phrase("A layout matches no leaf of its delivery", "版式数据与提交数据无法对应"),
    remedy=Phrase(
        "Make image_name the leaf's name, or correct `layout` in guji.toml.",
        "使 image_name 与叶文件名一致，或修正 guji.toml 中的 layout。",
    ),
    in_build="warning",
)
