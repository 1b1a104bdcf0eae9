"""Covers with symmetries or with few items: the default beside the searches that use neither.

All times include reading the file.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import ratio, seconds
from benchmarks.covers import written
from benchmarks.harness import Instance
from benchmarks.programs import ours

TITLE = "Exact covers with symmetries or few items"
TIMEOUT = 4
SIZES = {"pentominoes": (6,), "queens": (15,), "latin": (6, 7), "partitions": (15,)}
QUICK_SIZES = {"queens": (6,), "latin": (3,), "partitions": (4,)}
PROGRAMS = [ours("default"), *(ours(name, engine=name) for name in ("bitset", "memo-search"))]
COLUMNS = [ratio("bitset / default", seconds("bitset"), seconds("default"))]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    return written(folder, QUICK_SIZES if quick else SIZES)
