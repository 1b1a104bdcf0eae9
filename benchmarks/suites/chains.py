"""Long but easy CP-SAT models, on which the time should grow as the model does.

The chain has variables of three values, each different from the next. The AllDifferent stands alone
over n variables of n values, so ten times the variables make a hundred times the choices. Building
the model is off the clock, and reading it is on it.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import symcount
from benchmarks.columns import Column, Reading, seconds
from benchmarks.harness import Instance, Program, Row, Timed

TITLE = "Long chains"
TIMEOUT = 60


def chain(model: Any, n: int) -> None:
    for a, b in pairwise([model.new_int_var(1, 3, f"x{i}") for i in range(n)]):
        model.add(a != b)


def all_different(model: Any, n: int) -> None:
    model.add_all_different(model.new_int_var(1, n, f"x{i}") for i in range(n))


FAMILIES = {
    "chain of !=": (chain, (1_000, 10_000, 100_000)),
    "AllDifferent": (all_different, (150, 1_500)),
}


def _symcount(fill: Callable[[Any], None]) -> Timed:
    from ortools.sat.python.cp_model import CpModel

    fill(model := CpModel())
    return partial(symcount.count, model)


def _per_variable(row: Row) -> Reading | None:
    time = seconds("symcount").read(row)
    return time and time.scaled(10**6 / row.instance.n)


PROGRAMS = [Program("symcount", _symcount, package="ortools")]
COLUMNS = [Column("microseconds a variable", _per_variable)]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, (fill, sizes) in FAMILIES.items():
        for n in (10,) if quick else sizes:
            yield Instance(family, f"n = {n:,}", partial(fill, n=n), n)
