"""Linear extensions of random orders: the planner's choice beside the engine `frequency`.

A sparse order has 3 or 5 arcs at an element on average. One of two levels has a fifth of the
possible arcs from its lower half to its upper half.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Instance
from benchmarks.orders import sparse, two_levels
from benchmarks.programs import ours

TIMEOUT = 8
PROGRAMS = [ours("default"), ours("frequency", engine="frequency")]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for degree, sizes in [(3, (17, 18, 50)), (5, (19, 56))]:
        for size in (10,) if quick else sizes:
            order = sparse(size, degree)
            yield Instance(f"sparse, degree {degree}", f"n = {size}", order.labelling())
    for size in (10,) if quick else (18, 20, 40):
        yield Instance("two levels", f"n = {size}", two_levels(size).labelling())
