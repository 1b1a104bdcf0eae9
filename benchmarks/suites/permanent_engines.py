"""The planner's choice beside engines by name.

The matrices are those of [Permanents as CNF](#permanent_cnf), given directly.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.harness import Instance
from benchmarks.matrices import paper_families
from benchmarks.programs import ours

TITLE = "Permanents by each engine"
PLOT = Plot(sizes="n")
TIMEOUT = 3
PROGRAMS = [
    ours("default", "permanent"),
    ours("rysers-add", "permanent", engine="rysers-add"),
    ours("ryser", "permanent", engine="ryser"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, matrix in paper_families(quick):
        yield Instance(family, f"n = {len(matrix)}", matrix, len(matrix))
