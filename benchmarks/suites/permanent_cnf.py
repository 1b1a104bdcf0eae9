"""Perfect matchings as CNF, in the pairwise encoding, beside general counters with their defaults.

The families are those of Chakraborty, Shrotri and Vardi, "On Symbolic Approaches for Computing the
Matrix Permanent". The times of symcount and D4 include reading the file.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.encodings import write_matchings
from benchmarks.harness import Instance
from benchmarks.matrices import paper_families
from benchmarks.programs import D4, GANAK, ours

TITLE = "Permanents as CNF"
PLOT = Plot(sizes="n")
TIMEOUT = 3
PROGRAMS = [ours("symcount", fallback="none"), D4, GANAK]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, matrix in paper_families(quick):
        path = write_matchings(folder / f"{family}-{len(matrix)}.cnf", matrix)
        yield Instance(family, f"n = {len(matrix)}", path, len(matrix))
