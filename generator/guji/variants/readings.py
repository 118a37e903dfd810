"""Each character's readings in modern Mandarin, from the pypinyin package."""

from importlib.metadata import distribution
from pathlib import Path

import msgspec


def readings() -> dict[int, str]:
    """By code point, the readings in pinyin with commas between them, the usual one first."""
    # Importing pypinyin would load its phrases too, which are three times as large.
    table = distribution("pypinyin").locate_file("pypinyin/pinyin_dict.json")
    return msgspec.json.decode(Path(str(table)).read_bytes(), type=dict[int, str])
