"""The rules that only `guji check` applies. Clauses are the delivery handbook's."""

from guji.model.findings import Phrase, Rule, Severity


def _rule(name: str, clause: str, en: str, zh: str, severity: Severity = "error") -> Rule:
    """`en` and `zh` are each a title, a bar and a remedy."""
    (title, remedy), (zh_title, zh_remedy) = en.split(" | "), zh.split("|")
    return Rule(
        id=name,
        clause=clause,
        title=Phrase(title, zh_title),
        remedy=Phrase(remedy, zh_remedy),
        severity=severity,
    )


ID_FORM = _rule(
    "id-form",
    "10.1",
    "An identifier is not in the standard form | Use institution (4), 130, year (4) and number (4); a part adds 4 to its whole's.",
    "加工记录标识号不规范|按机构代码 4 位、130、年份 4 位、流水号 4 位编号；子目再加 4 位。",
)
NAME_FORM = _rule(
    "name-form",
    "10.2, 10.3, 11",
    "A folder or file is not named or placed as required | Rename or move it.",
    "目录或文件的名称、位置不规范|按规定改名或移动。",
)
KIND_MISSING = _rule(
    "files-kind-missing",
    "12.1.2",
    "A delivery has no files of one kind | Supply the TIFF, PDF and TXT of every leaf.",
    "缺少一类对象数据|补交各叶的 TIFF、PDF、TXT 文件。",
)
LEAF_GAP = _rule(
    "files-leaf-gap",
    "9.3.1(4)",
    "Leaf or volume numbers skip | Supply what is missing, or renumber.",
    "叶码或册号不连续|补交所缺文件，或重新编号。",
)
UNPAIRED = _rule(
    "files-unpaired",
    "9.4(2), 10.3.3, 10.3.4",
    "TIFF, PDF and TXT do not correspond | Supply the missing file, or remove the extra one.",
    "TIFF、PDF、TXT 不对应|补交所缺文件，或删除多余文件。",
)
NO_COVER = _rule(
    "files-no-cover",
    "10.3.1",
    "A volume does not start with its cover | Supply the cover as 0001, if the volume has one.",
    "本册不是从封面开始|如有封面，应作为 0001 补交。",
    "warning",
)

XML_FORM = _rule(
    "xml-form",
    "appendices B and C",
    "A tag or value is not written as the standard has it | Use the tags of appendix B, whole numbers, and no `null`.",
    "标签或取值写法不规范|使用附录 B 的标签，数字写作整数，不得出现 null。",
)
REQUIRED = _rule(
    "record-required",
    "table 5",
    "A required element is missing | Add it to the record.",
    "缺少必备元素|补充著录。",
)
REPEATED = _rule(
    "record-repeated",
    "table 5",
    "An unrepeatable element is repeated | Keep one.",
    "不可重复的元素重复出现|只保留一项。",
)
GROUP = _rule(
    "record-group",
    "appendix A, 3.3.5, 6.6.4, 10.4, 13.7",
    "Fields that go together are incomplete | Add the missing ones, if they are known.",
    "成组字段不完整|如可考知，应补全。",
    "warning",
)
VALUE = _rule(
    "record-value",
    "appendix A",
    "A value is not in the required form | Write it like the example given.",
    "著录格式不符|按示例格式著录。",
)
VOCABULARY = _rule(
    "record-vocabulary",
    "appendix A, 3.3.7, 5.1, 8.6.1, 17",
    "A value is not among the listed terms | Use a listed term, or confirm this one.",
    "取值不在规定词表中|改用规定用语，或加以确认。",
    "warning",
)
CLASS = _rule(
    "record-class",
    "appendix A, 14.3.2; appendix D",
    "A class is not in appendix D | Use its names, to the second level at least.",
    "分类不见于附录 D|使用附录 D 的类名，至少分到二级。",
    "warning",
)
YEAR = _rule(
    "record-year",
    "appendix A, 7.5",
    "Reign year and Gregorian year disagree | Correct one of them.",
    "年号纪年与公元纪年不符|修正其一。",
)
SIMPLIFIED = _rule(
    "record-simplified",
    "6.2.1.3",
    "A record has simplified characters | Use traditional characters.",
    "著录中有简体字|改用规范繁体字。",
)
LINK = _rule(
    "record-link",
    "8.2, 8.3; appendix A, 13.7",
    "A 丛书 or 合订 link does not lead there and back | Link both records to each other.",
    "丛书或合订链接不完整|两条记录应互相链接。",
)
UNKNOWN = _rule(
    "record-extension",
    "6.2.2",
    "A record has an element that the standard does not | Confirm that the extension is meant.",
    "著录含有规范之外的元素|确认确为有意扩展。",
    "info",
)
STRUCTURE = _rule(
    "structure-volume",
    "6.3",
    "The structure does not describe a volume | List each volume with its title and file count.",
    "结构数据缺册或缺项|逐册著录册名称、册号和册内文件数。",
)
FILE_COUNT = _rule(
    "structure-file-count",
    "6.3.3(5)",
    "fileNumber is neither the count of files nor of shots | Correct it, or supply the files.",
    "册内文件数与实际不符|修正数字，或补交文件。",
)
SEQUENCE = _rule(
    "contents-sequence",
    "6.3.3(2), 6.4.3(2)",
    "Sequence numbers do not run from 1 | Renumber them.",
    "内部序号不是从 1 起连续编号|重新编号。",
)
CONTENTS = _rule(
    "contents-incomplete",
    "6.4.1, 6.4.2",
    "Contents, or an entry's title or place, are missing | Supply them.",
    "缺少卷目篇名，或条目缺项|补充标引。",
)
LEVEL = _rule(
    "contents-level",
    "6.4.3(3)",
    "Levels do not start at 1 or skip one | Correct levelNumber.",
    "层级号不从 1 开始或跳级|修正层级号。",
)
ORDER = _rule(
    "contents-order",
    "6.4.1(3)",
    "An entry points before the one above it | Correct its place or its order.",
    "篇名次序与叶码次序不符|修正册号、叶码或条目次序。",
)
TITLE_ABSENT = _rule(
    "contents-title-absent",
    "6.4.1(2)",
    "An entry's title is not in its leaf's text | See whether it points at the right leaf.",
    "篇名不见于所指叶的文本|核对所指叶是否正确。",
    "info",
)

TIFF_FORM = _rule(
    "tiff-form",
    "5.2.1",
    "A master is not a 24-bit RGB TIFF with LZW | Save it again from the capture.",
    "长期保存级不是 RGB 24 位、LZW 压缩的 TIFF|由原始采集文件重新保存。",
)
TIFF_RESOLUTION = _rule(
    "tiff-resolution",
    "5.2.1",
    "A master has neither 400 DPI nor 33 megapixels | Capture it again.",
    "未达到 400 DPI 或 3300 万像素|重新采集。",
)
TIFF_PROFILE = _rule(
    "tiff-no-profile",
    "5.2.1, 5.3.3",
    "A master has no ICC profile | Embed the device's profile, or supply it.",
    "未嵌入 ICC 配置文件|嵌入或另行提交 ICC 配置文件。",
    "warning",
)
SKEW = _rule(
    "tiff-skew",
    "5.3.4(3)",
    "A master is probably skewed by over 0.2° | Look at it, and straighten it if so.",
    "图像倾斜可能超过 0.2 度|目视核对，必要时纠偏。",
    "info",
)
REPEATED_SCAN = _rule(
    "scan-repeated",
    "5.3.4(1)",
    "Two leaves have the very same picture | Capture the leaf that is missing.",
    "两叶图像完全相同|补扫所缺之叶。",
)
ODD_SIZE = _rule(
    "scan-odd-size",
    "5.3.4(1), 5.3.4(2)",
    "A scan's size differs from its volume's | See whether it is a fold-out or a rescan.",
    "图像尺寸与同册不一致|核对是否为大幅面或补扫。",
    "warning",
)
PDF_VERSION = _rule(
    "pdf-version",
    "5.4.2.4",
    "A PDF is older than version 1.5 | Write it as 1.5 or later.",
    "PDF 版本低于 1.5|以 1.5 以上版本输出。",
)
PDF_LARGE = _rule(
    "pdf-too-large",
    "5.4.2.4",
    "A PDF is over 1 MB | Compress it further.",
    "PDF 超过 1MB|调整压缩因子。",
)
PDF_SMALL = _rule(
    "pdf-small",
    "5.2.2",
    "A PDF is under 500 KB | See whether it is still clear.",
    "PDF 小于 500KB|核对图像是否清晰。",
    "warning",
)
PDF_COMPRESSION = _rule(
    "pdf-compression",
    "5.2.2, 5.4.2.1",
    "A PDF's picture is not RGB JPEG 2000 | Make it again from the master.",
    "PDF 图像不是 RGB 的 JPEG2000|由长期保存级重新转换。",
)
PDF_RESOLUTION = _rule(
    "pdf-resolution",
    "5.2.2",
    "A PDF has fewer pixels than its master | Make it again without scaling.",
    "PDF 分辨率低于长期保存级|保持原分辨率重新转换。",
)
PDF_LAYER = _rule(
    "pdf-text-layer",
    "5.4.2.4",
    "A PDF has no text layer, or shows it | Put the text under the picture.",
    "PDF 没有文字层，或文字层外露|按图在文上的方式输出。",
)
PDF_FONT = _rule(
    "pdf-font",
    "5.4.2.4",
    "A font is not embedded as a subset | Embed it as a subset.",
    "字体未以子集方式嵌入|以“已嵌入子集”方式嵌入。",
)
PDF_TEXT = _rule(
    "pdf-text-differs",
    "9.3.2(4)",
    "A PDF's text differs from its TXT | Correct whichever is wrong.",
    "PDF 文字层与 TXT 不一致|修正有误的一方。",
)
TXT_FORM = _rule(
    "txt-form",
    "7.1",
    "Brackets or a marker are not written as required | Write notes in （） and markers as clause 7.1 has them.",
    "括号或标注写法不规范|小字用全角（），标注按 7.1 的写法。",
)
TXT_MARKER = _rule(
    "txt-marker-unknown",
    "7.1",
    "A marker is none of the standard's | Confirm it, or use a standard one.",
    "标注不在规范所列之中|加以确认，或改用规范标注。",
    "info",
)
GAIJI = _rule(
    "txt-gaiji",
    "6.5.1, 7.2.2(4)",
    "A leaf's 〓 and the gaiji table disagree | Give each 〓 one row.",
    "〓 与外字表不对应|每个外字填写一行。",
)
WORKBOOK_MISSING = _rule(
    "workbook-missing",
    "12.1.3, 12.1.4",
    "A workbook is missing | Supply it as an Excel file.",
    "缺少规定的表格|以 Excel 文件补交。",
)
WORKBOOK_FORM = _rule(
    "workbook-form",
    "6.1.2, 6.5.2, 12.1.3, 12.1.4",
    "A workbook lacks a column or a required value, or is not Excel | Complete it.",
    "表格缺栏、缺必备项，或不是 Excel 文件|补全表格。",
)
WORKBOOK_COUNT = _rule(
    "workbook-count",
    "12.2(1)",
    "A workbook's count differs from the files | Correct it, or supply the files.",
    "表格所填数量与实际不符|修正数字，或补交文件。",
)
