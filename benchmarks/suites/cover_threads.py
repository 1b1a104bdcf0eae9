"""Exact covers that take seconds, on one thread and on two."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.covers import written
from benchmarks.harness import Instance
from benchmarks.programs import ours

TIMEOUT = 30
SIZES = {"queens": (15,), "langford": (13,), "dominoes": (22,)}
QUICK_SIZES = {"queens": (8,)}

PROGRAMS = [ours("1 thread", threads=1), ours("2 threads", threads=2)]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    return written(folder, QUICK_SIZES if quick else SIZES)
