"""Random sparse orders as CNF, with a variable for each pair or for each position, beside D4.

The times include reading the file.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.harness import Instance
from benchmarks.orders import sparse, write_pairs, write_positions
from benchmarks.programs import D4, ours

TITLE = "Linear extensions as CNF"
PLOT = Plot(sizes="elements")
TIMEOUT = 2
PROGRAMS = [ours("symcount", fallback="none"), D4]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, write in [("pairs", write_pairs), ("positions", write_positions)]:
        for size in (7,) if quick else (10, 15, 20, 40):
            path = write(folder / f"order-{family}-{size}.cnf", sparse(size, 3))
            yield Instance(family, f"n = {size}", path, size)
