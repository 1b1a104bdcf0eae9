"""Permanent of a sparse matrix, by a sweep over its rows and columns.

Idea: rows and columns are items, and an entry is an option that covers its row and its column.
The item sweep adds up the covers, in an order that mixes rows and columns to keep few open.

Cost: O(entries * C(w, w/2)) steps with at most w lines open at once.

>>> ring = Matrix([{i: 1, (i + 1) % 5: 2} for i in range(5)], spare=[0] * 5)
>>> prepare(ring, Budget()).run(Budget()).count
33
"""

from functools import cache
from math import inf

from symcount.engines.permanent.matrix import Matrix
from symcount.engines.sweep import Option, Sweep
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

_HOPELESS_DEGREE = 20
"""Entries for each row or column, beyond which a frontier of 30 or more is to be expected."""
_EFFORT_A_TERM = 0.05e-9


def prepare(matrix: Matrix, budget: Budget) -> Job:
    sweep = cache(lambda: Sweep(*as_items(matrix)))

    def run(budget: Budget) -> Tally:
        outcome = sweep().run(budget)
        details = {"frontier": outcome.frontier, "states": outcome.peak_states}
        return Tally(outcome.coefficients[0], details)

    cost = inf if too_dense(matrix.rows, matrix.width) else sweep().cost(budget, effort(matrix))
    return Job("frontier", run, cost)


def as_items(matrix: Matrix) -> tuple[list[Option], list[int], int]:
    """The arguments of a sweep: an option for each entry, row by row."""
    options = [
        Option((i, matrix.height + j), entry)
        for i, row in enumerate(matrix.rows)
        for j, entry in row.items()
    ]
    # A square matrix leaves no column, and saying so ends doomed states early.
    spare = matrix.spare if matrix.width > matrix.height else [0] * matrix.width
    return options, [0] * matrix.height + spare, matrix.height


def too_dense(rows: list[dict[int, int]], width: int) -> bool:
    """Whether these entries are too many to be worth a search for an order."""
    return sum(map(len, rows)) > _HOPELESS_DEGREE * (len(rows) + width)


def effort(matrix: Matrix) -> float:
    """Seconds to spend on pricing a sweep: little beside the 2^(n-1) terms that always work."""
    return _EFFORT_A_TERM * 2.0 ** min(matrix.width - 1, 64)
