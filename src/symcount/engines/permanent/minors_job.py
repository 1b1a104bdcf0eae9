"""The job of an engine for minors."""

from collections.abc import Callable

from symcount.engines.permanent.matrix import Matrix
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

Minors = list[dict[int, int]]
"""For each entry of a matrix, the value of the matrix without the entry's row and column."""


def minors_job(name: str, matrix: Matrix, find: Callable[[Budget], Minors], cost: float) -> Job:
    """The count follows by expansion along the first row."""

    def run(budget: Budget) -> Tally:
        minors = find(budget)
        return Tally(sum(x * minors[0][j] for j, x in matrix.rows[0].items()), minors=minors)

    return Job(name, run, cost)
