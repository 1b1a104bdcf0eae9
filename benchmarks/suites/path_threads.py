"""Paths from corner to corner of large square grids, on one thread and on two."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.graphs import grid
from benchmarks.harness import Instance
from benchmarks.programs import ours

TIMEOUT = 15
PROGRAMS = [ours("1 thread", threads=1), ours("2 threads", threads=2)]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for side in (6,) if quick else (14, 15):
        yield Instance("grid", f"{side} x {side}", grid(side).paths())
