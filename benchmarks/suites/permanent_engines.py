"""The matrices of `permanent_cnf`, given directly: the planner's choice beside engines by name."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Instance
from benchmarks.matrices import paper_families
from benchmarks.programs import ours

PROGRAMS = [
    ours("default", "permanent"),
    ours("rysers-add", "permanent", engine="rysers-add"),
    ours("ryser", "permanent", engine="ryser"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, matrix in paper_families(quick):
        yield Instance(family, f"n = {len(matrix)}", matrix)
