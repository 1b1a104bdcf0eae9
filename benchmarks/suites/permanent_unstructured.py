"""Random 0/1 matrices of density one half, beside libraries that work in floating point.

Each peer runs the method that was its fastest on a corner of the matrix, after compilation.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from timeit import repeat
from typing import Any

from benchmarks.harness import Instance, Program, Timed
from benchmarks.matrices import Matrix, unstructured
from benchmarks.programs import ours

TIMEOUT = 30
TRIAL_SIZE = 18


def _thewalrus(matrix: Matrix) -> Timed:
    from thewalrus import perm

    return _fastest([partial(perm, method=method) for method in ("bbfg", "ryser")], matrix)


def _qc_permanent(matrix: Matrix) -> Timed:
    import permanent

    return _fastest([permanent.opt, permanent.glynn, permanent.ryser], matrix)


def _fastest(methods: Sequence[Callable[[Any], float]], matrix: Matrix) -> Timed:
    import numpy

    whole = numpy.array(matrix, dtype=float)  # Their integers would overflow.
    corner = whole[:TRIAL_SIZE, :TRIAL_SIZE].copy()
    best = min(methods, key=lambda method: min(repeat(partial(method, corner), number=1)))
    return lambda: float(best(whole))


PROGRAMS = [
    ours("symcount", "permanent"),
    ours("symcount, 1 thread", "permanent", threads=1),
    Program("thewalrus", _thewalrus, package="thewalrus"),
    Program("qc-permanent", _qc_permanent, package="qc-permanent"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for n in (16,) if quick else (24, 28):
        yield Instance("unstructured", f"n = {n}", unstructured(n))
