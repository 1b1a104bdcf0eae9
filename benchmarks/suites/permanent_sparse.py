"""Random 0/1 matrices with 5.5 entries a row on average.

The family is the sparse one of Chakraborty, Shrotri and Vardi, "On Symbolic Approaches for
Computing the Matrix Permanent". symcount gets the matrix and 8 GiB. D4 gets the pairwise encoding.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.encodings import write_matchings
from benchmarks.harness import Instance, Program, Timed
from benchmarks.matrices import Matrix, flipped_rows
from benchmarks.programs import D4, ours

TITLE = "Sparse permanents"
PLOT = Plot(sizes="n")
TIMEOUT = 120
ENTRIES = 5.5
SIZES_AND_SEEDS = [(40, 0), (50, 0), (60, 0), *((70, seed) for seed in range(6))]


def _symcount(engine: str | None, problem: tuple[Matrix, Path]) -> Timed:
    return ours("symcount", "permanent", engine=engine, memory="8G").set_up(problem[0])


def _d4(problem: tuple[Matrix, Path]) -> Timed:
    return D4.set_up(problem[1])


PROGRAMS = [
    Program("default", partial(_symcount, None)),
    Program("frontier", partial(_symcount, "frontier")),
    replace(D4, set_up=_d4),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for n, seed in [(10, 0), (12, 0), (12, 1)] if quick else SIZES_AND_SEEDS:
        matrix = flipped_rows(n, 0.0, ENTRIES, seed)
        path = write_matchings(folder / "sparse.cnf", matrix)
        yield Instance("sparse", f"n = {n}, seed {seed}", (matrix, path), n)
