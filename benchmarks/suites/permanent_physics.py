"""Matrices with normally distributed entries, real and complex, and matrices with repeated rows.

symcount uses all cores. It counts the integer matrices exactly, and the others with `exact=False`.
The peers work in floating point. thewalrus and qc-permanent use one thread, and run the method that
was their fastest on a corner of the matrix. piquasso runs where rows repeat, and is given the
multiplicities, which symcount has to find. Every program has had a first call on a small matrix.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from pathlib import Path
from timeit import repeat
from typing import Any

import symcount
from benchmarks.columns import fastest, ratio, seconds
from benchmarks.harness import Instance, Program, Timed

TITLE = "Permanents for physics"
TIMEOUT = 15
TRIAL_SIZE = 16


def _symcount(matrix: Any) -> Timed:
    exact = matrix.dtype.kind == "i"
    symcount.permanent(matrix[::3, ::3], exact=exact)
    if exact:
        return partial(symcount.permanent, matrix)
    return lambda: abs(symcount.permanent(matrix, exact=False))


def _thewalrus(matrix: Any) -> Timed:
    from thewalrus import perm

    return _fastest([partial(perm, method=method) for method in ("bbfg", "ryser")], matrix)


def _qc_permanent(matrix: Any) -> Timed:
    import permanent

    return _fastest([permanent.opt, permanent.glynn, permanent.ryser], matrix)


def _fastest(methods: Sequence[Callable[[Any], complex]], matrix: Any) -> Timed:
    corner = matrix[:TRIAL_SIZE, :TRIAL_SIZE].copy()
    best = min(methods, key=lambda method: min(repeat(partial(method, corner), number=1)))
    return lambda: float(abs(best(matrix)))


def _piquasso(matrix: Any) -> Timed:
    import numpy
    from piquasso._math.permanent import permanent

    distinct, rows = numpy.unique(matrix.astype(complex), axis=0, return_counts=True)
    distinct, columns = numpy.unique(distinct, axis=1, return_counts=True)
    distinct, ones = numpy.ascontiguousarray(distinct), numpy.ones(2, dtype=numpy.int32)
    permanent(distinct[:2, :2].copy(), ones, ones)
    return lambda: float(abs(permanent(distinct, rows, columns)))


PEERS = {"thewalrus": _thewalrus, "qc-permanent": _qc_permanent, "piquasso": _piquasso}
PROGRAMS = [
    Program("symcount", _symcount),
    *(Program(name, prepare, package=name) for name, prepare in PEERS.items()),
]
COLUMNS = [ratio("times as fast", fastest("best peer", list(PEERS)), seconds("symcount"))]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    import numpy

    rng, n = numpy.random.default_rng(1), 16 if quick else 28
    real, imag = rng.normal(size=(2, n, n))
    for family, matrix in ("real", real), ("complex", real + 1j * imag):
        yield Instance(family, f"n = {n}", matrix, n, needs={"piquasso": inf})
    for distinct, copies in [(4, 10)] if quick else [(4, 10), (6, 6), (10, 4), (12, 3)]:
        cores = {
            "repeated, integer": rng.integers(1, 10, size=(distinct, distinct)),
            "repeated, complex": (real + 1j * imag)[:distinct, :distinct],
        }
        for family, core in cores.items():
            matrix = core.repeat(copies, axis=0).repeat(copies, axis=1)
            size = f"{distinct} rows and columns, {copies} times each"
            needs = {"thewalrus": inf, "qc-permanent": inf}
            yield Instance(family, size, matrix, len(matrix), needs=needs)
