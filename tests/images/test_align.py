"""Boxes find their characters in a text that differs a little."""

import random

import pytest

from guji.images.align import align_boxes
from guji.model.published import TextLayer
from guji.model.text import Run

HIDDEN = "天地玄黃宇宙洪荒日月盈昃辰宿列張"


def origins(text, hidden=HIDDEN):
    """For each character of the text, the offset in the layer whose box it gets."""
    layer = TextLayer((Run(hidden),), tuple((n, 0, n, 0) for n in range(len(hidden))))
    return [box and box[0] for box in align_boxes(text, layer)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HIDDEN, [*range(16)]),
        ("夭地元黃宇宙洪荒日月盈〓辰宿列帳", [*range(16)]),
        ("天地玄黃之宇宙洪荒日月盈昃辰宿列張", [0, 1, 2, 3, None, *range(4, 16)]),
        ("天地玄黃日月盈昃辰宿列張", [0, 1, 2, 3, *range(8, 16)]),
        ("天地玄黃日月盈昃辰宿列張宇宙洪荒", [0, 1, 2, 3, *range(8, 16), 4, 5, 6, 7]),
        ("天地玄黃洪荒日月盈昃辰宿列張宇宙", [0, 1, 2, 3, *range(6, 16), 4, 5]),
        ("天地玄黃宙宇洪荒日月盈昃辰宿列張", [0, 1, 2, 3, 5, 4, *range(6, 16)]),
        ("寒來暑往秋收冬藏閏餘成歲律呂調陽", [None] * 16),
        ("", []),
    ],
)
def test_differences(text, expected):
    assert origins(text) == expected


def test_a_repeated_phrase_keeps_its_order():
    assert origins("子曰學而子曰爲政子曰八〓", "子曰學而子曰為政子曰八佾") == [*range(12)]


@pytest.mark.parametrize("seed", range(30))
def test_random_edits(seed):
    chance = random.Random(seed)
    hidden = "".join(chr(0x20000 + int(chance.expovariate(1 / 60))) for _ in range(300))
    traced = list(enumerate(hidden))
    start = chance.randrange(250)
    traced += [traced.pop(start) for _ in range(20)]
    for at in range(280, 0, -28):
        traced[at : at + 1] = chance.choice(
            ([], [(traced[at][0], "誤")], [(None, "衍"), traced[at]])
        )
    found = origins("".join(character for _, character in traced), hidden)
    assert sum(a != b for a, (b, _) in zip(found, traced, strict=True)) <= 2
    used = [origin for origin in found if origin is not None]
    assert len(used) == len(set(used))
