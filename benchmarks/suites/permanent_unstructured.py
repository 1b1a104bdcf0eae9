"""Random 0/1 matrices of density one half, beside libraries that work in floating point.

symcount is exact. Its `avx512`, `avx2` and `portable` columns force one instruction set, on one
thread. Both peers use one thread, and run the method that was their fastest on a corner of the
matrix, after compilation.

A term is one of the 2^(n-1) in Glynn's formula, though symcount skips those that vanish in bulk.
The peers take minutes at n = 32, so they run there only with `--timeout 600`. Otherwise the ratios
at n = 32 use their time a term at n = 28. They multiply n sums for every term, so that time does
not fall with n.

Only the instruction sets of the machine get a column.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from timeit import repeat
from typing import Any

from benchmarks.columns import Column, Plot, Reading, seconds
from benchmarks.harness import Instance, Program, Row, Timed
from benchmarks.matrices import Matrix, unstructured
from benchmarks.programs import ours
from benchmarks.report import table
from symcount._native.glynn import vector_paths
from symcount.engines.permanent import glynn
from symcount.engines.permanent.matrix import Matrix as SparseMatrix
from symcount.support.limits import Budget

TITLE = "Dense permanents"
TIMEOUT = 30
TRIAL_SIZE = 18


def _on_path(path: str, matrix: Matrix) -> Timed:
    rows = [{j: entry for j, entry in enumerate(row) if entry} for row in matrix]
    sparse, budget = SparseMatrix(rows, spare=[1] * len(rows)), Budget(threads=1)
    return lambda: int(glynn.prepare(sparse, budget, path=path).run(budget).count)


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


def _per_term(program: Program) -> Column:
    def read(row: Row) -> Reading | None:
        time = seconds(program.name).read(row)
        return time and time.scaled(1e9 / 2 ** (row.instance.n - 1))

    return Column(program.name, read)


OURS = [
    ours("symcount", "permanent"),
    *(Program(f"symcount, {path}", partial(_on_path, path)) for path in vector_paths()),
]
PEERS = [
    Program("thewalrus", _thewalrus, package="thewalrus"),
    Program("qc-permanent", _qc_permanent, package="qc-permanent"),
]
PROGRAMS = OURS + PEERS
PLOT = Plot([_per_term(program) for program in PROGRAMS], axis="nanoseconds a term")


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    small, large = (16, 18) if quick else (28, 32)
    yield Instance("random", f"n = {small}", unstructured(small), small)
    needs = {peer.name: 600 for peer in PEERS}
    yield Instance("random", f"n = {large}", unstructured(large), large, needs=needs)


def conclusion(rows: Sequence[Row]) -> str:
    """A row at which no peer finished is held against the last at which one did."""
    columns, peer = [], None
    for row in rows:
        terms = [_per_term(program).read(row) for program in PROGRAMS]
        if finished := [term for term in terms[len(OURS) :] if term and not term.bound]:
            peer = min(finished, key=lambda term: term.value), row.instance.size
        columns.append([f"ns a term, {row.instance.size}", *terms])
        if peer:
            best, size = peer
            ratios = [term and best.over(term) for term in terms]
            borrowed = "" if finished else f" is at {size}"
            columns.append([f"times as fast as the best peer{borrowed}", *ratios])
    names = ["program", *(program.name for program in PROGRAMS)]
    heading, *lines = (
        [str(cell or "") for cell in line] for line in zip(names, *columns, strict=True)
    )
    return table(heading, lines)
