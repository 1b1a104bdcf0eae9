"""Permanent of a square matrix whose graph of rows and columns is planar, by a Pfaffian."""

from symcount.engines.permanent.matrix import Matrix
from symcount.engines.pfaffian import FEW_VERTICES, PlanarGraph, if_planar
from symcount.scheduling.job import Job
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


def prepare(matrix: Matrix, budget: Budget) -> Job:
    if graph := as_graph(matrix):
        return graph.job("planar")
    raise LimitError("the engine planar takes only square matrices whose graph is planar")


def candidate(matrix: Matrix, budget: Budget) -> Job | None:
    graph = as_graph(matrix) if 2 * matrix.height > FEW_VERTICES else None
    return graph.job("planar") if graph else None


def as_graph(matrix: Matrix) -> PlanarGraph | None:
    """Its edges are the entries, row by row."""
    order = matrix.height
    if matrix.width > order or sum(map(len, matrix.rows)) > 4 * order:  # By Euler's formula.
        return None
    edges = {(i, order + j): entry for i, row in enumerate(matrix.rows) for j, entry in row.items()}
    return if_planar(2 * order, edges)
