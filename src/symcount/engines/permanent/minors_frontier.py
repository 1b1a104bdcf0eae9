"""All minors of a sparse matrix, by one sweep forward over the frontier and one backward.

Idea: an entry is an option of the item sweep, whose backward pass gives the weight of the
matchings through each option. That is the entry times its minor.

Cost: a few times that of the count.

>>> prepare(Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[0, 0]), Budget()).run(Budget()).minors
[{0: 4, 1: 3}, {0: 2, 1: 1}]
"""

from symcount.engines.permanent.frontier import as_items, effort, too_dense
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, minors_job
from symcount.engines.sweep import Sweep
from symcount.scheduling.job import Job
from symcount.support.limits import Budget

_SLOWDOWN = 2.5
"""Of both passes, against the count."""
_FEW_ROWS = 26
"""So many rows can all be on the frontier, however many entries they have."""


def prepare(matrix: Matrix, budget: Budget) -> Job | None:
    if matrix.height > _FEW_ROWS and too_dense(matrix.rows, matrix.width):
        return None
    sweep = Sweep(*as_items(matrix))

    def run(budget: Budget) -> Minors:
        through = iter(sweep.compile(budget).through(budget))
        return [{j: next(through) // entry for j, entry in row.items()} for row in matrix.rows]

    return minors_job("frontier", matrix, run, _SLOWDOWN * sweep.cost(budget, effort(matrix)))
