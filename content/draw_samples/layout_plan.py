"""The 版式 sample's measurements and text."""

BOOK, VOLUME = "硯譜小識", "卷一"
SIZE, FRAME, INNER = (1800, 1400), (110, 190, 1690, 1310), 14
COLUMNS, STRIP, STEP = 6, 112, 90
PITCH = (FRAME[2] - FRAME[0] - 2 * INNER - STRIP) / (2 * COLUMNS)
# Format.xml is at 72 DPI, the sheets at 200, and its frame lies a little off theirs.
SCALE, SHIFT = 72 / 200, 6
INK = (40, 34, 28)
Box = tuple[float, float, float, float]

# A column is pieces: (first row, text, marks). Marks are a font, `n` for a note's right line,
# `l` for its left one, and a bracket's style and type. ▯ is blurred and 〓 is a gaiji.
Piece = tuple[float, str, str]
SHEETS: list[list[list[Piece]]] = [
    [
        [(0, "硯譜小識卷一", "bold")],
        [(6, "無是公撰", "italic")],
        [(0, "端石", "intaglio"), (2, "出於深溪其色紫而潤叩", "")],
        [(0, "之無聲", ""), (3, "聲清者燥", "n"), (3, "不宜墨", "l"), (6, "呵之即濕貯水", "")],
        [(0, "經旬不涸", ""), (4, "舊說", "bracket 0 0"), (6, "以有眼者爲貴", "")],
        [(0, "余謂不然", "underline")],
        [
            (0, "歙石", "relief"),
            (2, "青黑如", ""),
            (5, "〓▯", ""),
            (7, "紋", ""),
            (8, "羅紋金星", "bracket 1 1"),
        ],
        [(0, "眉子", "bracket 1 2"), (2, "皆其品也昔有以獻者曰", "")],
        [(-1, "天府所藏不過如是", "")],
        [
            (0, "附記", "bracket 2 0"),
            (2, "硯側刻一", ""),
            (6, "福", "turned"),
            (7, "字倒書取其", ""),
        ],
        [(0, "意也", "")],
        [
            (0, "凡藏硯之法", ""),
            (5, "日必一滌", "n"),
            (5, "勿用沸湯", "l"),
            (8, "匣宜漆木", "bracket 2 1"),
        ],
    ],
    [
        [(0, "不宜金石", "bracket 2 2"), (4, "久置則墨宿而色昏", "")],
        [(0, "此不可不知也", "")],
        [(0, "風字硯式如左", "")],
    ],
    [[(0, "硯譜小識卷一終", "")], [(2, "右一卷爲語言模型所撰", "")], [(2, "聊充示例非古籍也", "")]],
]
FONTS = {
    "": 0,
    "n": 0,
    "bold": 1,
    "italic": 2,
    "underline": 4,
    "relief": 8,
    "intaglio": 16,
    "margin": 0,
}
FIGURE = (240, 420, 760, 1120)


def as_region(box: Box) -> str:
    return ",".join(f"{side:.2f}" for side in box)
