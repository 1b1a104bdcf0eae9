"""Estimates a permanent, block by block.

Idea: a trial of the exact sampler succeeds with the chance permanent / bound, which gives a proven
interval. Where that chance is too small, particles take over.
"""

from fractions import Fraction
from math import ceil, floor
from random import Random

from symcount.engines.estimates.acceptance import chances
from symcount.engines.estimates.estimator import Estimator, Interval
from symcount.engines.estimates.matchings import recipes
from symcount.engines.estimates.particles import Particles
from symcount.engines.estimates.scaling import Scaling
from symcount.engines.permanent import plan
from symcount.engines.permanent.blocks import match_rows
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.normal_form import as_matrix
from symcount.engines.permanent.rejection import Rejection, can_take
from symcount.structures import Matchings
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_SMALL = 18
"""Columns. Such a block is counted."""
_SPARSE = 0.05
"""With a smaller share of entries, trials are not worth trying."""
_PILOT, _PROOF = 0.02, 3.0
"""Estimated seconds on one core: for the first trials, and the most that a proof is worth."""
_FIRST_TRIALS = 1000
_SUCCESSES = 15
"""Over the square of epsilon, about how many are needed."""


def factors(matchings: Matchings, budget: Budget) -> list[Number | Estimator]:
    scale, matrix = as_matrix(matchings)
    factor, blocks = plan.reduce(matrix, budget)
    return [scale * factor, *(_of_block(block, budget) for block in blocks)]


def _of_block(block: Matrix, budget: Budget) -> Number | Estimator:
    if block.width <= _SMALL:
        return plan.of_block(block, budget).count(budget)
    return Block(block, budget) if _fills_its_columns(block, budget) else 0


def _fills_its_columns(block: Matrix, budget: Budget) -> bool:
    """Those that may not be left. If so, one matching serves them and the rows as well."""
    if block.height == block.width:
        return True
    due = [users for users, spare in zip(_users(block), block.spare, strict=True) if not spare]
    turned = Matrix([dict.fromkeys(users, 1) for users in due], [1] * block.height)
    return match_rows(turned, budget) is not None


class Block(Estimator):
    def __init__(self, matrix: Matrix, budget: Budget) -> None:
        scaling = Scaling(_banded(matrix, budget), budget)
        self.at_least, self.at_most = scaling.at_least(budget), scaling.at_most()
        self._particles = Particles(recipes(scaling), self.at_least, self.at_most)
        self._successes = self._trials = 0
        dense = sum(map(len, matrix.rows)) > _SPARSE * matrix.height * matrix.width
        self._sampler = Rejection(matrix, budget) if dense and can_take(matrix) else None
        self.name = "rejection" if self._sampler else Particles.name

    def refine(self, epsilon: float, delta: float, rng: Random, budget: Budget) -> None:
        if not self._sampler:
            return self._particles.refine(epsilon, delta, rng, budget)
        cost = self._sampler.trial_cost
        trials = self._trials // 2 or min(_FIRST_TRIALS, ceil(_PILOT / cost))
        self._successes += len(self._sampler.accepted(trials, rng, budget))
        self._trials += trials
        if cost * self._trials * _SUCCESSES > _PROOF * (self._successes + 1) * min(epsilon, 1) ** 2:
            self._sampler, self.name = None, Particles.name

    def interval(self, delta: float) -> Interval | None:
        if not self._sampler:
            return self._particles.interval(delta)
        if not self._successes:
            return None
        bound = self._sampler.bound
        low, high = (bound * Fraction(end) for end in chances(self._successes, self._trials, delta))
        return Interval(floor(low), round(bound * self._successes / self._trials), ceil(high), True)

    @property
    def is_settled(self) -> bool:
        return bool(self._sampler) or self._particles.is_settled


def _users(matrix: Matrix) -> list[list[int]]:
    """The rows that have an entry in each column."""
    users: list[list[int]] = [[] for _ in matrix.spare]
    for i, row in enumerate(matrix.rows):
        for j in row:
            users[j].append(i)
    return users


def _banded(matrix: Matrix, budget: Budget) -> Matrix:
    """With rows that share a column close together, so that a bad choice soon shows."""
    users, order = _users(matrix), [0]
    for _ in range(2):  # The second search starts at a far end.
        order, rows, columns = order[-1:], {order[-1]}, set[int]()
        for i in order:
            budget.tick()
            for j in sorted(matrix.rows[i].keys() - columns):
                order += [k for k in users[j] if k not in rows]
                rows.update(users[j])
                columns.add(j)
    met = dict.fromkeys(j for i in order for j in matrix.rows[i])
    place = {j: new for new, j in enumerate(met)}
    lines = [{place[j]: entry for j, entry in matrix.rows[i].items()} for i in order]
    return Matrix(lines, [matrix.spare[j] for j in place])
