"""rapidocr alone on the pictures that are named, with a process for each core."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from typing import Any

from guji.work.executor import core_count


@cache
def _reader() -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    from rapidocr import RapidOCR

    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    return RapidOCR(params={"Global.use_cls": False, "Global.log_level": "error", **threads})


def _read(path: str) -> int:
    return len(_reader()(path).txts)


if __name__ == "__main__":
    with ProcessPoolExecutor(core_count()) as processes:
        print(sum(processes.map(_read, sys.argv[1:])), "lines")
