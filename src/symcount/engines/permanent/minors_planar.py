"""All minors of a planar matrix, as the gradient of a Pfaffian.

>>> prepare(Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[0, 0]), Budget()).run(Budget()).minors
[{0: 4, 1: 3}, {0: 2, 1: 1}]
"""

from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, minors_job
from symcount.engines.permanent.planar import as_graph
from symcount.scheduling.job import Job
from symcount.support.limits import Budget

_SLOWDOWN = 8
"""Of all minors, against the count."""


def prepare(matrix: Matrix, budget: Budget) -> Job | None:
    """The method inverts a matrix, so it declines if the permanent is 0."""
    if not (graph := as_graph(matrix)) or not graph.count(budget):
        return None

    def run(budget: Budget) -> Minors:
        minors = iter(graph.minors(budget))
        return [{j: next(minors) for j in row} for row in matrix.rows]

    return minors_job("planar", matrix, run, _SLOWDOWN * graph.cost)
