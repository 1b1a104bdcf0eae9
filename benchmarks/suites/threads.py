"""Runs of some seconds, one or more for each tuned engine, on one thread and on two.

The planner chooses, and its time is included, unless a row names an engine. Each cell says which
engine gave the count. The densities are those of a matrix's entries, and their count is a checksum.
The relation is (a + b) % n < n / 2, counted by a over b. Its count is that of the largest a, and
building its BDD is off the clock.
"""

from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeAlias

import symcount
from benchmarks.columns import Plot, ratio, seconds
from benchmarks.harness import Answer, Instance, Program, Timed
from benchmarks.matrices import Matrix, flipped_rows, unstructured
from benchmarks.problems import FAMILIES

TITLE = "One thread and two"
TIMEOUT = 30
REPEATS = 3
COLUMNS = [ratio("ratio", seconds("1 thread"), seconds("2 threads"))]
PLOT = Plot(COLUMNS, axis="time on one thread over that on two", at_least=1.7)

COUNTS = [
    ("unstructured matrix", 33, None),
    ("sparse matrix", 64, None),
    ("band matrix", 9, None),
    ("matrix of similar rows", 58, None),
    ("queens", 15, None),
    ("trominoes", 12, None),
    ("packings of small sets", 44, "memo-search"),
    ("order of degree 5", 70, None),
    ("square tableaux", 13, None),
    ("order with allowed labels", 40, None),
    ("paths in a grid", 16, None),
    ("paths in a random graph", 22, None),
    ("short paths", 19, None),
    ("short paths", 16, "path-search"),
]
MATRICES: dict[str, tuple[Callable[[int], Matrix], int]] = {
    "unstructured": (unstructured, 26),
    "sparse": (partial(flipped_rows, density=0.0, flips=5.5), 45),
    "similar rows": (partial(flipped_rows, density=1.0, flips=2.2), 56),
}
MODULUS = 1601
BITS = {"b": 48, "a": 32}

Task: TypeAlias = Callable[[int], Timed]
"""Takes the number of threads."""


def _count(model: object, engine: str | None, threads: int) -> Timed:
    def timed() -> Answer:
        result = symcount.run(model, engine=engine, threads=threads)
        return Answer(result.count, result.parts[-1].engine)

    return timed


def _densities(matrix: Matrix, threads: int) -> Timed:
    domains = [[j for j, entry in enumerate(row) if entry] for row in matrix]

    def timed() -> int:
        shares = symcount.densities(domains, threads=threads)
        return hash(tuple(share for row in shares for share in row.values())) % 10**6

    return timed


def _relation(modulus: int, threads: int) -> Timed:
    from dd import cudd

    weights = {f"{side}{i}": 2**i for side, bits in BITS.items() for i in reversed(range(bits))}
    bdd = cudd.BDD()
    bdd.configure(reordering=False)
    bdd.declare(*weights)
    by_sum: list[Any] = [bdd.true if 2 * r < modulus else bdd.false for r in range(modulus)]
    for name, weight in reversed(weights.items()):
        bit = bdd.var(name)
        by_sum = [bdd.ite(bit, by_sum[(r + weight) % modulus], low) for r, low in enumerate(by_sum)]
    by = [name for name in weights if name[0] == "a"]
    return lambda: symcount.count_by(by_sum[0], by, threads=threads)(dict.fromkeys(by, True))


def _on(threads: int, task: Task) -> Timed:
    return task(threads)


PROGRAMS = [Program("1 thread", partial(_on, 1)), Program("2 threads", partial(_on, 2))]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, n, engine in [("queens", 6, None)] if quick else COUNTS:
        name = f"{family}, by {engine}" if engine else family
        yield Instance(name, f"n = {n}", partial(_count, FAMILIES[family](n), engine))
    for family, (matrix, n) in [("unstructured", (unstructured, 8))] if quick else MATRICES.items():
        yield Instance(f"densities, {family}", f"n = {n}", partial(_densities, matrix(n)))
    if find_spec("dd") and find_spec("dd.cudd"):
        modulus = 7 if quick else MODULUS
        yield Instance("relation", f"n = {modulus}", partial(_relation, modulus))
