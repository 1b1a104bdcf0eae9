"""The exact permanent of a matrix of Gaussian integers, from those of real matrices.

Idea: per(A + tB) is a polynomial in t. Count it at t = 0, 1, 2 and so on, by any engine, and
evaluate Newton's series of forward differences at t = i.

Cost: d + 1 real permanents, if d rows or d columns hold all the imaginary parts.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import cast

from symcount.engines.permanent import plan
from symcount.engines.permanent.matrix import Matrix
from symcount.scheduling.job import Job, Tally
from symcount.structures.matching import Matchings
from symcount.support.complex_numbers import Complex
from symcount.support.limits import Budget
from symcount.support.numbers import Number


def prepare(matrix: Matrix, engine: str | None, budget: Budget) -> Job:
    degree = _degree(matrix)
    last = plan.prepare(_at(matrix, degree), engine, budget)
    if not degree:
        return last

    def run(budget: Budget) -> Tally:
        tally = last.tally(budget)
        jobs = (plan.prepare(_at(matrix, t), engine, budget) for t in range(degree))
        value = _at_i([*(job.count(budget) for job in jobs), tally.count])
        details = {**tally.details, "points": degree + 1}
        return replace(tally, count=cast(Number, value), details=details)

    return replace(last, run=run, cost=last.cost and last.cost * (degree + 1))


def _degree(matrix: Matrix) -> int:
    rows = [{j for j, entry in row.items() if entry.imag} for row in matrix.rows]
    spare = {j for j, weight in enumerate(matrix.spare) if weight.imag}
    missing = matrix.width - matrix.height
    return min(sum(map(bool, rows)) + min(missing, len(spare)), len(spare.union(*rows)))


def _at(matrix: Matrix, t: int) -> Matchings:
    rows = [
        {j: value for j, entry in row.items() if (value := entry.real + t * entry.imag)}
        for row in matrix.rows
    ]
    spare = [weight.real + t * weight.imag for weight in matrix.spare]
    return Matchings(rows, [0] * matrix.height, spare)


def _at_i(values: list[Number]) -> Complex:
    """The polynomial that has these values at 0, 1, 2 and so on.

    >>> _at_i([1, 4, 9]) == Complex(0, 2)
    True
    """
    total, binomial = Complex(0, 0), Complex(1, 0)
    for k in range(len(values)):
        total += binomial * values[0]
        binomial *= Complex(Fraction(-k, k + 1), Fraction(1, k + 1))
        values = [after - before for before, after in pairwise(values)]
    return total
