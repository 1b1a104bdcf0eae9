"""The planner's choice beside the engine `frequency`.

A sparse order has 3 or 5 arcs at an element on average. One of two levels has a fifth of the
possible arcs from its lower half to its upper half. `frequency` is not run on the largest orders
unless `--timeout` is 60 or more.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Instance
from benchmarks.orders import Poset, sparse, two_levels
from benchmarks.programs import ours

TITLE = "Linear extensions of random orders"
TIMEOUT = 10
PROGRAMS = [ours("default"), ours("frequency", engine="frequency")]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for degree, sizes in [(3, (18, 50)), (5, (19, 56))]:
        for size in (10,) if quick else sizes:
            yield _instance(f"sparse, degree {degree}", size, sparse(size, degree))
    for size in (10,) if quick else (20, 40):
        yield _instance("two levels", size, two_levels(size))


def _instance(family: str, size: int, order: Poset) -> Instance:
    needs = {"frequency": 60} if size > 20 else {}
    return Instance(family, f"n = {size}", order.labelling(), needs=needs)
