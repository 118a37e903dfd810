"""What readers find on their way. Clauses are the delivery handbook's."""

from guji.model.findings import Phrase, Rule

_COPY_AGAIN = Phrase(
    "Copy the file again, or ask for a new one.", "重新复制该文件，或要求重新提交。"
)

UNREADABLE = Rule(
    id="file-unreadable",
    clause="12.2(5)",
    title=Phrase("A file or folder cannot be read", "文件或目录无法读取"),
    remedy=_COPY_AGAIN,
    in_build="error",
)
TOO_LARGE = Rule(
    id="file-too-large",
    clause="12.2(5)",
    title=Phrase("A file or folder is beyond guji's limits", "文件或目录超出 guji 的限度"),
    remedy=Phrase(
        "Check that it is the right file, or split it.", "核对文件是否正确，或将其拆分。"
    ),
    in_build="error",
)
OUTSIDE = Rule(
    id="file-outside-package",
    clause="11.1",
    title=Phrase(
        "A link or zip member leads outside its package", "链接或压缩包成员指向数据包之外"
    ),
    remedy=Phrase("Put the file itself in the package.", "将文件本身放入数据包。"),
    in_build="error",
)
SYSTEM_FILE = Rule(
    id="file-system-litter",
    clause="12.2(1)",
    title=Phrase("A file left by an operating system or editor", "夹杂操作系统或编辑器留下的文件"),
    remedy=Phrase("Delete it.", "删除该文件。"),
    severity="warning",
)
STRAY_FILE = Rule(
    id="file-stray",
    clause="12.2(1)",
    title=Phrase("A file that does not belong in a delivery", "夹杂无关文件"),
    remedy=Phrase("Delete it, or move it where it belongs.", "删除该文件，或移到规定位置。"),
)
NOT_UTF8 = Rule(
    id="encoding-not-utf8",
    clause="7.2.2(6), 9.2(1)",
    title=Phrase(
        "A file is not in UTF-8, or declares otherwise", "文件不是 UTF-8 编码，或声明不符"
    ),
    remedy=Phrase("Save it as UTF-8.", "以 UTF-8 编码保存。"),
)
ENCODING_GUESSED = Rule(
    id="encoding-ambiguous",
    clause="7.2.2(6), 9.2(1)",
    title=Phrase("A file's encoding had to be guessed", "文件编码无法确定"),
    remedy=NOT_UTF8.remedy,
    in_build="warning",
)
UNDECODABLE = Rule(
    id="encoding-broken",
    clause="7.2.2(6), 12.2(5)",
    title=Phrase("A file holds bytes that are not text", "文件含有无法解码的字节"),
    remedy=Phrase("Restore the text and save it as UTF-8.", "恢复文本并以 UTF-8 编码保存。"),
    in_build="error",
)
XML_BROKEN = Rule(
    id="xml-broken",
    clause="9.2(1)",
    title=Phrase("XML is not well-formed", "XML 格式有误"),
    remedy=Phrase("Correct the XML at that line.", "修正该行的 XML。"),
    in_build="error",
)
XML_SLOPPY = Rule(
    id="xml-not-strict",
    clause="9.2(1)",
    title=Phrase("XML that a strict parser refuses", "XML 不符合 XML 1.0 规范"),
    remedy=Phrase(
        "Begin the file with its declaration, and write & as &amp;.",
        "XML 声明须位于文件开头，& 须写作 &amp;。",
    ),
)
XML_ENTITY = Rule(
    id="xml-entity",
    clause="9.2(1)",
    title=Phrase("XML declares entities, which are never expanded", "XML 声明了实体，实体不予展开"),
    remedy=Phrase("Write the characters themselves.", "直接录入文字。"),
    in_build="warning",
)
XML_MISSING = Rule(
    id="xml-missing",
    clause="10.3.5, 11.2",
    title=Phrase("A book has no record", "缺少 XML 著录数据"),
    remedy=Phrase(
        "Supply metadata/<identifier>.xml with the book's record.",
        "补交含该书著录数据的 metadata/<加工记录标识号>.xml。",
    ),
    in_build="error",
)
XML_UNKNOWN = Rule(
    id="xml-unknown-kind",
    clause="12.2(1)",
    title=Phrase("An XML file is in no format that guji reads", "XML 文件不属于可识别的格式"),
    remedy=Phrase("Check its root element, or remove it.", "检查其根元素，或移除该文件。"),
    in_build="warning",
)
ID_UNUSABLE = Rule(
    id="id-unusable",
    clause="10.1",
    title=Phrase("An identifier is missing or cannot name a folder", "标识号缺失或不能用作目录名"),
    remedy=Phrase(
        "Give bookID the 15 or 19 digits it should have.", "将 bookID 填为 15 或 19 位数字。"
    ),
    in_build="warning",
)
ID_DUPLICATE = Rule(
    id="id-duplicate",
    clause="10.1.1",
    title=Phrase("Two books have one identifier", "两部书使用同一标识号"),
    remedy=Phrase("Remove one, or give it its own identifier.", "移除其一，或另行分配标识号。"),
    in_build="error",
)
ID_UNMATCHED = Rule(
    id="id-unmatched",
    clause="6.3.3(1), 6.4.3(1)",
    title=Phrase("Structure or contents name another book", "结构或卷目数据的标识号与著录不符"),
    remedy=Phrase("Use the bookID of the record it belongs to.", "改用所属著录数据的 bookID。"),
    in_build="warning",
)
LEAF_MISNAMED = Rule(
    id="leaf-name-unknown",
    clause="10.3",
    title=Phrase("A file's name is no leaf name", "文件名不是叶码"),
    remedy=Phrase("Name it like 0001, 0002A or 0003aB.", "按 0001、0002A、0003aB 的形式命名。"),
    in_build="warning",
)
LEAF_LOOSELY_NAMED = Rule(
    id="leaf-name-form",
    clause="10.3",
    title=Phrase("A leaf name is not in the standard form", "叶文件命名不规范"),
    remedy=LEAF_MISNAMED.remedy,
)
LEAF_DUPLICATE = Rule(
    id="leaf-duplicate",
    clause="9.3.1(2)",
    title=Phrase("Two files stand for one leaf", "叶文件重号"),
    remedy=Phrase("Remove or renumber one.", "删除其一，或重新编号。"),
    in_build="error",
)
VOLUME_FOLDER = Rule(
    id="volume-folder-missing",
    clause="10.2",
    title=Phrase("Leaf files lie in no volume folder", "叶文件不在册目录中"),
    remedy=Phrase("Move them into a folder named like 0001.", "移入以 0001 等命名的册目录。"),
    in_build="warning",
)
VOLUME_EMPTY = Rule(
    id="volume-missing",
    clause="6.3.1, 12.2(5)",
    title=Phrase("A volume in the structure has no files", "结构数据所列的册没有文件"),
    remedy=Phrase("Supply its files, or correct volumeName.", "补交该册文件，或修正 volumeName。"),
    in_build="error",
)
VOLUME_REPEATED = Rule(
    id="volume-repeated",
    clause="6.3.3(4)",
    title=Phrase("A volume number is missing or repeated", "册号缺失或重复"),
    remedy=Phrase("Give each volume its own volumeName.", "为每册填写各自的 volumeName。"),
    in_build="warning",
)
ENTRY_DANGLING = Rule(
    id="contents-no-leaf",
    clause="6.4.3(6), 6.4.3(7), 9.2(2)",
    title=Phrase("A contents entry points at no leaf", "卷目篇名指向不存在的叶"),
    remedy=Phrase(
        "Correct its volumeName and page, or supply the leaf.", "修正册号、叶码，或补交该叶。"
    ),
    in_build="error",
)
ENTRY_LEVEL = Rule(
    id="contents-level-unusable",
    clause="6.4.3(3)",
    title=Phrase("A contents entry has no usable level", "卷目篇名的层级号无效"),
    remedy=Phrase("Give levelNumber as a whole number from 1.", "层级号应为从 1 起的整数。"),
    in_build="warning",
)
NOTE_BRACKET = Rule(
    id="txt-note-bracket",
    clause="7.1",
    title=Phrase("A note's brackets do not pair", "小字括号不配对"),
    remedy=Phrase("Add the missing （ or ）.", "补上缺少的“（”或“）”。"),
    in_build="warning",
)
TXT_EMPTY = Rule(
    id="txt-empty",
    clause="7.1",
    title=Phrase("A TXT is empty", "TXT 文件为空"),
    remedy=Phrase(
        "Supply its text, or write [=此叶为空白叶页=].",
        "补录文字；空白叶应标注“[=此叶为空白叶页=]”。",
    ),
    in_build="warning",
)
MARKER_BROKEN = Rule(
    id="txt-marker-broken",
    clause="7.1",
    title=Phrase("A [=…=] marker is not closed", "[=…=] 标注不完整"),
    remedy=Phrase("Write it as [=…=].", "按 [=…=] 的形式书写。"),
    in_build="warning",
)
WORKBOOK_BROKEN = Rule(
    id="workbook-unreadable",
    clause="12.1.3, 12.1.4",
    title=Phrase("A workbook cannot be read", "表格无法读取"),
    remedy=Phrase(
        "Save it as .xlsx, with the standard's headings in one row.",
        "另存为 .xlsx，并将规定的栏目名写在同一行。",
    ),
    in_build="error",
)
RECORD_INCOMPLETE = Rule(
    id="record-standard-required",
    clause="CY/T part 2, 5; 古籍类元数据规范, 6",
    title=Phrase(
        "A CY/T or relic record lacks a required element", "CY/T 或文物元数据缺少必备元素"
    ),
    remedy=Phrase("Add the element.", "补充著录该元素。"),
)
GAIJI_UNPLACED = Rule(
    id="gaiji-no-leaf",
    clause="6.5.3(5)",
    title=Phrase("A row of the gaiji table points at no single leaf", "外字表的位置无法对应到叶"),
    remedy=Phrase(
        "Give the identifier as text and the place like 0001\\0018A.",
        "标识号以文本格式填写，位置按 0001\\0018A 的形式填写。",
    ),
    in_build="warning",
)
