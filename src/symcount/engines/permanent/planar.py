"""Permanent of a square matrix whose graph of rows and columns is planar, by a Pfaffian."""

from symcount.engines import pfaffian
from symcount.engines.permanent.matrix import Matrix
from symcount.scheduling.job import Job
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


def prepare(matrix: Matrix, budget: Budget) -> Job:
    if job := _job(matrix):
        return job
    raise LimitError("the engine planar takes only square matrices whose graph is planar")


def candidate(matrix: Matrix, budget: Budget) -> Job | None:
    return _job(matrix) if 2 * matrix.height > pfaffian.FEW_VERTICES else None


def _job(matrix: Matrix) -> Job | None:
    order = matrix.height
    if matrix.width > order or sum(map(len, matrix.rows)) > 4 * order:  # By Euler's formula.
        return None
    edges = {(i, order + j): entry for i, row in enumerate(matrix.rows) for j, entry in row.items()}
    return pfaffian.if_planar("planar", 2 * order, edges)
