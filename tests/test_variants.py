import unicodedata
from pathlib import Path

import pytest
import yitizi
from opencc import OpenCC

from guji.errors import GujiError
from guji.variants import sources
from guji.variants.display import other_forms, simplified_table
from guji.variants.settings import VariantSettings
from guji.variants.table import fold, simplified_only, variant_table

EXAMPLES = Path(__file__).parents[2] / "shared" / "examples"
COMPATIBILITY_LU = "\uf937"  # a duplicate of 路
COMPATIBILITY_LE = "\uf914"  # a duplicate of 樂
GAIJI = "\ue000"


@pytest.fixture(scope="module")
def table():
    return variant_table(VariantSettings())


def finds(table, typed, written):
    return written in table.get(typed, "")


@pytest.mark.parametrize(
    "forms",
    [
        "会會㑹",
        "高髙",
        "鼠䑕",
        "面靣",
        "能䏻",
        "微㣲",
        "游遊㳺",
        "双雙䨇",
        "玄𤣥",
        "后後",
        "于於",
        "曆歴",
        "类類𩔖䫫",
        "树樹𣗳",
        "晋晉𣈆",
    ],
)
def test_forms_of_one_word_find_each_other(table, forms):
    for typed in forms:
        assert set(forms) - {typed} <= set(table[typed])


@pytest.mark.parametrize(
    ("simplified", "words"),
    [
        ("发", ["發𤼵", "髮髪"]),
        ("干", ["乾乹", "幹榦"]),
        ("历", ["歷", "曆"]),
        ("钟", ["鐘", "鍾"]),
        ("复", ["復", "複", "覆"]),
        ("台", ["臺䑓", "颱"]),
        ("面", ["靣", "麵麪"]),
    ],
)
def test_links_do_not_pass_through_a_simplified_form(table, simplified, words):
    assert set("".join(words)) <= set(table[simplified])
    for word in words:
        others = set("".join(words)) - set(word)
        for typed in word:
            assert not others & set(table.get(typed, ""))


@pytest.mark.parametrize("pair", ["云雲", "余餘", "谷穀", "干乾", "面麵", "里裏", "斗鬥"])
def test_a_simplified_form_that_is_another_word_links_one_way(table, pair):
    simplified, traditional = pair
    assert finds(table, simplified, traditional)
    assert not finds(table, traditional, simplified)


@pytest.mark.parametrize("pair", ["寡關", "寡关", "完煙", "三參", "簡耕", "歷厲", "七漆", "來敕"])
def test_unrelated_words_that_yitizi_links_stay_apart(table, pair):
    first, second = pair
    assert second in yitizi.get(first)
    assert not finds(table, first, second)
    assert not finds(table, second, first)
    assert fold(first) != fold(second)


def test_whatever_opencc_simplifies_is_found_by_its_simplified_form(table):
    to_simplified = OpenCC("t2s").convert
    pairs = [(to_simplified(chr(code)), chr(code)) for code in range(0x4E00, 0xA000)]
    changed = [pair for pair in pairs if pair[0] != pair[1]]
    assert len(changed) > 2500
    assert [pair for pair in changed if not finds(table, *pair)] == []


def test_compatibility_ideographs_behave_as_their_unified_twins(table):
    for code in [*range(0xF900, 0xFB00), *range(0x2F800, 0x2FA20)]:
        twin, unified = chr(code), unicodedata.normalize("NFC", chr(code))
        if twin != unified:
            assert {twin, *table[twin]} == {unified, *table[unified]}
    assert finds(table, "乐", COMPATIBILITY_LE)
    assert finds(table, COMPATIBILITY_LE, "乐")


@pytest.mark.parametrize(
    ("sign", "ideograph"),
    [
        "\u2f00一",
        "\u2fba馬",
        "\u2ed1長",
        "\u2ec4西",
        "\ue815厂",
        "\ue81a㑳",
        "\ue863䶮",
        "\ue864龻",
    ],
)
def test_radicals_and_private_codes_of_gbk_match_their_ideographs(table, sign, ideograph):
    assert {sign, *table[sign]} == {ideograph, *table[ideograph]}
    assert fold(sign) == fold(ideograph) != sign


def test_every_radical_sign_has_an_ideograph():
    signs = [chr(code) for code in range(0x2E81, 0x2FE0) if unicodedata.name(chr(code), "")]
    assert len(signs) == 114 + 214
    for sign in signs:
        assert unicodedata.name(sources.duplicates()[sign]).startswith("CJK UNIFIED")


def test_a_librarys_own_use_of_a_private_code_wins_over_gbk(table):
    changed = variant_table(VariantSettings(add=("會\ue863",)))
    assert set(changed["\ue863"]) == {"會", *table["會"]}


def test_a_reader_is_shown_no_look_alike_codes():
    assert other_forms(VariantSettings())["馬"].count("马") == 1
    assert not set(other_forms(VariantSettings())["馬"]) & set("\u2fba\u2ee2")


def test_simplified_text_keeps_its_length_and_its_names():
    table = str.maketrans(simplified_table(VariantSettings(add=(f"國{GAIJI}",))))
    written = f"髙祖㑹於𣈆，乾隆元祐{COMPATIBILITY_LE}\u2fba{GAIJI}"
    assert written.translate(table) == "高祖会于晋，乾隆元祐乐马国"


def test_entries_are_sorted_other_forms(table):
    assert list(table) == sorted(table)
    for typed, forms in table.items():
        assert len(typed) == 1
        assert forms
        assert forms == "".join(sorted(set(forms) - {typed}))


def test_the_supplement_holds_only_what_the_packages_miss():
    for entry in sources.listed("supplement"):
        common, forms = entry.split(":")
        assert len(common) == 1
        assert not {common, *yitizi.get(common)} & set(forms), entry


def test_a_new_character_joins_all_forms_of_its_partner(table):
    for pair in (f"會{GAIJI}", f"{GAIJI}會"):
        changed = variant_table(VariantSettings(add=(pair,)))
        assert set(changed[GAIJI]) == {"會", *table["會"]}
        assert all(finds(changed, typed, GAIJI) for typed in "㑹会會")


def test_adding_two_known_words_does_not_merge_their_variants():
    table = variant_table(VariantSettings(add=("發髮", "雲云")))
    assert finds(table, "發", "髮")
    assert finds(table, "髮", "發")
    assert finds(table, "雲", "云")
    assert not finds(table, "𤼵", "髮")


@pytest.mark.parametrize("pair", ["會会", "㑹會", "会㑹", "峰峯", f"路{COMPATIBILITY_LU}"])
def test_remove_unlinks_a_pair_of_any_origin(table, pair):
    first, second = pair
    changed = variant_table(VariantSettings(remove=(pair,)))
    for typed, written in ((first, second), (second, first)):
        assert finds(table, typed, written)
        assert changed.get(typed, "") == table[typed].replace(written, "")


def test_remove_wins_over_add_and_leaves_later_tables_alone(table):
    changed = variant_table(VariantSettings(add=("甲乙",), remove=("乙甲", "樂乐")))
    assert not finds(changed, "甲", "乙")
    assert not finds(changed, "乐", COMPATIBILITY_LE)
    assert variant_table(VariantSettings()) == table


@pytest.mark.parametrize("key", ["add", "remove"])
@pytest.mark.parametrize("entry", ["", "甲", "甲乙丙", "甲甲", "甲 ", "甲，", "甲\ufe00", "甲\n"])
def test_a_bad_pair_is_named(key, entry):
    with pytest.raises(GujiError) as raised:
        variant_table(VariantSettings(**{key: (entry,)}))
    assert f"[variants] {key} has {entry!r}" in str(raised.value)


def test_fold_joins_everything_the_table_links(table):
    for typed, forms in table.items():
        assert set(fold(forms)) == {fold(typed)}
        assert fold(fold(typed)) == fold(typed)


def test_fold_matches_records_across_scripts():
    assert fold("汉高祖会稽云台 Vol. 1") == fold("漢髙祖㑹稽雲臺") + " Vol. 1"
    assert len(set(fold("經史子集"))) == 4


def test_simplified_only_names_the_traditional_forms():
    flagged = simplified_only()
    assert flagged["发"] == "發髮"
    assert set("书国汉经传记义刘类") <= set(flagged)
    assert not set("后云里余于范万与礼无号内吕黄温户群床書國") & set(flagged)


@pytest.mark.skipif(not EXAMPLES.is_dir(), reason="needs ../shared")
@pytest.mark.parametrize("name", ["000013020230011.xml", "000013020230014.xml"])
def test_the_handbooks_examples_have_no_simplified_character(name):
    assert not set((EXAMPLES / name).read_text("utf-8")) & set(simplified_only())
