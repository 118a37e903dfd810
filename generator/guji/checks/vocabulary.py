"""The terms that appendix A lists for a record's values."""

from guji.variants.table import fold

TERMS = {
    "edition": (
        "稿本 寫本 抄本 繪本 刻本 鈐印本 活字印本 石印本 鉛印本 影印本 磁版印本 銅版印本 拓本 其他"
    ),
    "binding": "梵夾裝 卷軸裝 經折裝 蝴蝶裝 包背裝 綫裝 線裝 毛裝 金鑲玉",
    "type": "甲骨 簡帛 敦煌遺書 漢文古籍 古地圖 碑帖拓本 少數民族文字古籍 其他文字古籍",
}
# The handbook itself prints these values with simplified characters.
PRINTED_SIMPLIFIED = """
    三国魏 三国蜀 三国吳 誊清稿本 写样稿本 铜活字印本 符箓 五级破損 本書为册 诗外传 晋
""".split()  # noqa: SIM905

# 3.3.7 lists some, and refers to 中国历史年代简表 for the rest. Both lists here are model-compiled.
_DYNASTIES = """
    上古 夏 商 殷 周 西周 東周 先秦 春秋 戰國 秦 漢 西漢 新 東漢 三國 魏 蜀 蜀漢 吳 晉 西晉 東晉
    三國魏 三國蜀 三國吳 十六國 前趙 後趙 成漢 前涼 後涼 南涼 北涼 西涼 前燕 後燕 南燕 北燕 前秦
    苻秦 後秦 姚秦 西秦 南北朝 南朝 劉宋 齊 南齊 梁 陳 南朝宋 南朝齊 南朝梁 南朝陳 北朝 北魏 後魏
    元魏 東魏 西魏 北齊 北周 隋 唐 武周 五代 後梁 後唐 後晉 後漢 後周 前蜀 後蜀 南唐 吳越 閩 楚 南漢
    北漢 南平 宋 北宋 南宋 遼 西遼 西夏 大理 南詔 吐蕃 金 蒙古 元 明 南明 後金 清 民國 當代 現代
"""
_COUNTRIES = """
    日本 日 朝鮮 高麗 新羅 百濟 韓 越南 安南 琉球 印度 天竺 西域 龜茲 于闐 罽賓 安息 月支 月氏 康居
    波斯 伊朗 阿拉伯 土耳其 以色列 埃及 暹羅 泰 緬甸 柬埔寨 扶南 老撾 尼泊爾 錫蘭 斯里蘭卡 新加坡
    馬來西亞 印度尼西亞 菲律賓 巴基斯坦 阿富汗 西洋 泰西 英 英吉利 英格蘭 蘇格蘭 愛爾蘭 法 法蘭西
    德 德意志 日耳曼 普魯士 美 美利堅 俄 俄羅斯 蘇聯 意 意大利 義大利 羅馬 希臘 西班牙 葡萄牙 荷蘭
    比利時 盧森堡 瑞士 奧地利 奧 匈牙利 捷克 波希米亞 斯洛伐克 斯洛文尼亞 克羅地亞 塞爾維亞 波蘭
    立陶宛 拉脫維亞 愛沙尼亞 烏克蘭 羅馬尼亞 保加利亞 瑞典 挪威 丹麥 芬蘭 冰島 加拿大 墨西哥 古巴
    巴西 秘魯 智利 阿根廷 澳大利亞 澳洲 新西蘭 南非
"""


def is_period(text: str) -> bool:
    """Whether it names a dynasty or a country (3.1), as 宋, 戰國楚, 英國 and 古希臘 do."""
    name, dynasties = fold(text), fold(_DYNASTIES).split()
    if name.removeprefix("古") in (*dynasties, *fold(_COUNTRIES).split()):
        return True
    ages = fold("春秋 戰國 五代 北朝").split()
    is_state_of_an_age = name[:2] in ages and len(name) <= 4
    return is_state_of_an_age or name.endswith(fold("國"))
