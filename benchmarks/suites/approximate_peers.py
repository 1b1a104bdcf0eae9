"""Estimates of a CNF, from the file to the number, at ApproxMC's default epsilon 0.8 and delta 0.2.

ApproxMC's result has a guarantee, while most of symcount's intervals are statistical: each cell
tells the kind. ApproxMC is told which variables belong to the problem and not to its encoding. The
last two families have no structure, so symcount has nothing to gain there. The target for the
others is a lead of 100. Where ApproxMC is stopped the lead is a lower bound, which `--timeout` can
raise.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import symcount
from benchmarks import covers, encodings, graphs, matrices, orders
from benchmarks.columns import Column, Plot, ratio, seconds
from benchmarks.harness import Answer, Instance, Program, Timed
from benchmarks.suites.no_structure import write

TITLE = "Estimates of a CNF beside ApproxMC"
TIMEOUT = 20
EPSILON, DELTA = 0.8, 0.2
_UNSTRUCTURED = ("3-CNF", "projected 3-CNF")


class Formula(NamedTuple):
    path: Path
    shown: int | None = None
    """So many variables, from the first, belong to the problem."""
    projected: bool = False


def _ours(formula: Formula) -> Timed:
    over = range(1, formula.shown + 1) if formula.shown and formula.projected else None

    def timed() -> Answer:
        found = symcount.estimate(formula.path, EPSILON, DELTA, seed=1, over=over)
        if found.kind == "exact":
            return Answer(found.value, found.kind)
        return Answer(float(found.value), f"{float(found.value):.2e}, {found.kind}")

    symcount.estimate([[1, 2]])
    return timed


def _approxmc(formula: Formula) -> Timed:
    import pyapproxmc

    def timed() -> Answer:
        counter = pyapproxmc.Counter(seed=1, epsilon=EPSILON, delta=DELTA)
        header, *lines = formula.path.read_text().splitlines()
        for line in lines:
            counter.add_clause(list(map(int, line.split()[:-1])))
        shown = formula.shown or int(header.split()[2])
        cells, hashes = counter.count(list(range(1, shown + 1)))
        return Answer(count := float(cells << hashes), f"{count:.2e}")

    return timed


PROGRAMS = [Program("symcount", _ours), Program("ApproxMC", _approxmc, package="pyapproxmc")]
COLUMNS = [
    Column(
        "lead",
        ratio("lead", seconds("ApproxMC"), seconds("symcount")).read,
        lambda row: 1 if row.instance.family in _UNSTRUCTURED else 100,
    )
]
PLOT = Plot(COLUMNS, axis="time of ApproxMC over that of symcount")


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    path = folder / "formula.cnf"
    for n in (8,) if quick else (8, 20):
        covers.write_pairwise(path, covers.queens(n))
        yield Instance("queens, pairwise", f"n = {n}", Formula(path))
    if quick:
        return
    encodings.write_matchings(path, matrices.unstructured(40))
    yield Instance("matchings", "n = 40", Formula(path))
    covers.write_ladders(path, options := covers.queens(20))
    yield Instance("queens, ladders", "n = 20", Formula(path, len(options)))
    orders.write_pairs(path, orders.Poset(*graphs.grid(6)))
    yield Instance("square tableaux", "6 x 6", Formula(path))
    yield Instance(_UNSTRUCTURED[0], "n = 120", Formula(write(folder, 120, 420)))
    yield Instance(_UNSTRUCTURED[1], "40 of 150", Formula(write(folder, 150, 450), 40, True))
