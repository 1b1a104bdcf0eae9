"""Programs that more than one kind of suite can use."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import symcount
from benchmarks.harness import Program, Timed


def ours(name: str, function: str = "count", **options: object) -> Program:
    """A public function of symcount. What it imports on demand is on the clock."""
    return Program(name, partial(_ours, function, options))


def _ours(function: str, options: dict[str, object], data: object) -> Timed:
    call: Callable[..., Any] = getattr(symcount, function)
    return partial(call, data, **options)


def _d4(path: Path) -> Timed:
    import py_d4

    return lambda: int(py_d4.Solver(str(path)).count().getResult())


def _ganak(path: Path) -> Timed:
    import pyganak

    header, *lines = path.read_text().splitlines()
    counter = pyganak.Counter()
    counter.new_vars(int(header.split()[2]))
    counter.add_clauses([list(map(int, line.split()[:-1])) for line in lines])
    return lambda: int(counter.count())


D4 = Program("D4", _d4, package="d4solver")
GANAK = Program("Ganak", _ganak, package="pyganak")
