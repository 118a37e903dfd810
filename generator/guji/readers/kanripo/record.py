"""A record from a Kanripo text's properties and its number."""

from guji.model.record import Field, Record

_EDITIONS = {
    "WYG": "文淵閣四庫全書",
    "SBCK": "四部叢刊",
    "T": "大正新脩大藏經",
    "X": "卍新纂續藏經",
    "ZTDZ": "正統道藏",
}
# The start of a text's number gives its class. The table is model-compiled.
_CLASSES = {
    "KR1": "經部 a易類 b書類 c詩類 f孝經類 g群經總義類 h四書類 i樂類 j小學類",
    "KR2": "史部 a紀傳類 b編年類 c紀事本末類 d紀傳類 e雜史類 f詔令奏議類 g傳記類 h史抄類 i載記類"
    " j時令類 k地理類 l職官類 m政書類 n目錄類 o史評類",
    "KR3": "子部 a儒家類 b兵家類 c法家類 d農家類 e醫家類 f天文曆算類 g術數類 h藝術類 i譜錄類"
    " j雜家類 l小說家類",
    "KR4": "集部 a楚辭類 b別集類 c別集類 d別集類 e別集類 f別集類 h總集類 i詩文評類",
}
_OTHER_CLASSES = {
    "KR3k": "類叢部 類書類",
    "KR5": "子部 宗教類 道教之屬",
    "KR6": "子部 宗教類 佛教之屬",
}


def kanripo_record(work: str, properties: dict[str, str]) -> Record:
    witness = properties.get("WITNESS", "")
    code = properties.get("BASEEDITION", "") if witness in ("", "master") else witness
    base, _, readings = code.partition("@")
    edition = _EDITIONS.get(base, base)
    values = {
        "title": properties.get("TITLE", ""),
        "edition": f"{edition}（{readings}）" if readings else edition,
        "baseEdition": properties.get("SOURCE", ""),
        "FDC": _class(work),
        "identifier": work,
        "source": "漢籍リポジトリ Kanseki Repository" if work.startswith("KR") else "",
    }
    return Record(tuple(Field(name, value) for name, value in values.items() if value))


def _class(work: str) -> str:
    if other := _OTHER_CLASSES.get(work[:4]) or _OTHER_CLASSES.get(work[:3]):
        return other
    division, *classes = _CLASSES.get(work[:3], "").split(" ")
    return " ".join([division, *(name[1:] for name in classes if name[0] == work[3:4])])
