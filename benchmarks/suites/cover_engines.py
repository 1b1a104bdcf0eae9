"""The planner's choice beside engines by name, and D4 on the ladder encoding.

All times include reading the file.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.covers import written
from benchmarks.harness import Instance, Timed
from benchmarks.programs import D4, ours

TITLE = "Exact covers by each engine"
TIMEOUT = 2
SIZES = {"pentominoes": (3,), "queens": (10,), "langford": (8,), "dominoes": (10,), "blocks": (20,)}
QUICK_SIZES = {"queens": (6,), "dominoes": (4,)}


def _d4_on_ladders(path: Path) -> Timed:
    return D4.set_up(path.with_suffix(".cnf"))


PROGRAMS = [
    ours("default"),
    *(ours(engine, engine=engine) for engine in ("dlx", "dxz", "dxd", "dyndxd")),
    replace(D4, set_up=_d4_on_ladders),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    return written(folder, QUICK_SIZES if quick else SIZES)
