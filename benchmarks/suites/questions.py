"""What all marginals, and 1,000 samples, cost beside a count of the same model.

Each question is timed on `Solutions` that have answered no other. The target is 5 counts for the
marginals, and 5 counts and a second for the samples, so their ratio is to a count and 0.2 s. The
count is by the fastest engine, which is not always one that can answer questions.
"""

import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import symcount
from benchmarks.columns import Column, Plot, Reading, ratio, seconds
from benchmarks.harness import Answer, Instance, Program, Row, Timed
from benchmarks.model_peers import Model
from benchmarks.problems import FAMILIES

TITLE = "Marginals and samples beside a count"
TIMEOUT = 20

STRUCTURES = {
    "unstructured matrix": 33,
    "matrix of similar rows": 56,
    "band matrix": 10,
    "queens": 15,
    "fleets": 10,
    "dominoes": 22,
    "linked blocks": 40,
    "order of degree 3": 64,
    "square tableaux": 12,
    "order with allowed labels": 36,
    "paths in a grid": 13,
    "short paths": 17,
}
MODELS = {"costas": 12, "all_interval": 14, "permutation": 21, "schedule": 11, "colouring": 12}


def _count(model: object) -> Timed:
    return partial(symcount.count, model)


def _ask(question: Callable[[symcount.Solutions], object], model: object) -> Timed:
    solutions = symcount.compile(model)

    def timed() -> Answer:
        question(solutions)
        return Answer(solutions.count())

    return timed


PROGRAMS = [
    Program("count", _count),
    Program("marginals", partial(_ask, symcount.Solutions.marginals)),
    Program("samples", partial(_ask, partial(symcount.Solutions.sample, k=1000, seed=1))),
]


def _allowance(row: Row) -> Reading | None:
    count = seconds("count").read(row)
    return count and Reading(count.value + 0.2, count.bound)


COLUMNS = [
    ratio("marginals in counts", seconds("marginals"), seconds("count")),
    ratio("samples in counts", seconds("samples"), Column("allowance", _allowance)),
]
PLOT = Plot(COLUMNS, axis="time over that of a count", at_most=5)


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, n in ({"queens": 6} if quick else STRUCTURES).items():
        yield Instance(family, f"n = {n}", FAMILIES[family](n))
    for name, n in MODELS.items() if not quick and shutil.which("minizinc") else ():
        yield Instance(name, f"n = {n}", Model(name, n, folder).flatzinc())
