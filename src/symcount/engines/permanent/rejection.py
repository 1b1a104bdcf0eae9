"""Exact samples of the matchings of a dense matrix, by rejection under a nesting upper bound.

Idea: give each entry a number x in (0, 1]. In a trial, each row k in turn takes a free column with
the chance x / y[k], where y[k] is the sum of its x over the free columns. We accept the matching
with the chance weight / (bound * chance of the trial), so a trial yields it with the chance
weight / bound. That is exact for any x, provided that no such chance exceeds 1.

For the bound, use y <= exp(y - 1). The sum of all y[k] is also a sum over the columns, of their x
down to the row that took them. So each column has a ceiling of its own: the most that
entry / x * exp(its x down to the entry) can be, or spare weight * exp(all its x). The bound is
the product of the ceilings over e^height. Going up a column, x = entry / (the ceiling so far)
makes these terms equal. The bound is tight if each y is near 1, for which we scale the rows.

Each x is a whole number of tickets, and each ceiling is rounded up, so the bound is a proven
fraction. Floating point settles a trial only where its error cannot matter.

Cost: O(height * width) a trial, and bound / permanent trials a sample. That is about 1 for a full
matrix and 5 for a random half of 100 x 100, but exponential where a row's weight is in few entries.
Source: Huber and Law, "Fast approximation of the permanent for very dense problems".

>>> sampler = Rejection(Matrix([dict.fromkeys(range(6), 1)] * 6, [0] * 6), Budget())
>>> 720 < sampler.bound < 2 * 720
True
>>> sorted(sampler.samples(1, Random(1), Budget())[0])
[0, 1, 2, 3, 4, 5]
"""

from fractions import Fraction
from functools import cached_property
from math import ceil, e, inf, sqrt
from random import Random

import numpy as np
from numpy.typing import NDArray

from symcount._native import rejection as kernel
from symcount.engines.permanent.matrix import Columns, Matrix
from symcount.scheduling import prices
from symcount.support.limits import Budget, reserve
from symcount.support.numbers import product

_Floats = NDArray[np.float64]

_RANGE = 2.0**300
"""Weights and scales stay within this factor of 1, so that no float overflows or underflows."""
_ERROR_A_LINE = 2.0**-48
"""A row or a column adds fewer than 32 roundings of 2^-53 to the chance of acceptance."""
_SCALING_ROUNDS, _BALANCED = 200, 1e-3
_TIGHTENING_ROUNDS, _WORTHWHILE_GAIN = 10, 0.02
_BYTES_AN_ENTRY = 56
_FIRST_TRIALS = 16


def can_take(matrix: Matrix) -> bool:
    return max(*matrix.spare, *(max(row.values()) for row in matrix.rows)) <= _RANGE


class Rejection:
    """For a block with no negative weight. A trial succeeds with the chance value / `bound`."""

    def __init__(self, matrix: Matrix, budget: Budget) -> None:
        height, width = matrix.height, matrix.width
        reserve(_BYTES_AN_ENTRY * height * width)
        self._matrix = matrix
        weights = _as_floats(matrix)
        scales = _row_scales(weights, width - height, budget)
        self._order = _row_order(weights * scales[:, None])
        lines = np.append(self._order, height)
        weights = weights[lines]
        self._scales = _tightened(weights, scales[lines], budget)
        weights *= self._scales[:, None]
        entries, spare = weights[:height], weights[height]
        tickets, self._ceilings = _tickets(entries, spare, budget)
        # The float e is below Euler's number, which keeps the bound valid.
        gains = entries / self._ceilings * e / np.maximum(tickets, 1)
        padding = (0, -width % kernel.CHUNK)
        self._tickets = np.pad(tickets, ((0, 0), padding))
        self._gains = np.pad(gains, ((0, 0), padding))
        self._leftovers = np.pad(spare / self._ceilings, padding, constant_values=1)

    @cached_property
    def bound(self) -> Fraction:
        height, width = self._matrix.height, self._matrix.width
        *scales, spare_scale = map(Fraction, self._scales.tolist())
        scale = product(scales) * spare_scale ** (width - height) * Fraction(e) ** height
        return product(map(Fraction, self._ceilings.tolist())) / scale

    @property
    def trial_cost(self) -> float:
        """Estimated seconds on one core."""
        height, width = self._tickets.shape
        return float(height * (prices.REJECTION_ROW + width * prices.REJECTION_ENTRY))

    def accepted(self, trials: int, rng: Random, budget: Budget) -> list[Columns]:
        """The matchings that so many independent trials yield."""
        error = _ERROR_A_LINE * sum(self._tickets.shape)
        tables = self._tickets, self._gains, self._leftovers
        turn = np.argsort(self._order).tolist()
        return [
            [drawn[k] for k in turn]
            for drawn, digits, certain in kernel.run(
                *tables, error, trials, rng.getrandbits(64), budget
            )
            if certain or _is_below(digits, self.chance(drawn), rng)
        ]

    def chance(self, drawn: list[int]) -> Fraction:
        """That of accepting a trial that drew these columns, in this order."""
        free = np.ones(self._tickets.shape[1], dtype=bool)
        factors = []
        for i, tickets, j in zip(self._order, self._tickets, drawn, strict=True):
            total = int(tickets.sum(where=free))
            factors.append(Fraction(self._matrix.rows[i][j] * total, int(tickets[j])))
            free[j] = False
        left = [weight for j, weight in enumerate(self._matrix.spare) if free[j]]
        return product([*factors, *left]) / self.bound

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Columns]:
        """Raises OutOfWork as soon as the successes so far show that the work will not do."""
        found: list[Columns] = []
        trials = 0
        while (missing := count - len(found)) > 0:
            at_best = trials * count / (len(found) + 2 * sqrt(len(found)) + 1)
            if 1e9 * self.trial_cost * max(at_best, trials, count) > budget.work:
                raise budget.out_of_work()
            more = _FIRST_TRIALS + min(3 * trials, ceil(trials * missing / (len(found) + 1)))
            found += self.accepted(more, rng, budget)
            trials += more
        return found[:count]


def _as_floats(matrix: Matrix) -> _Floats:
    """The rows, and below them the spare weights, which are 0 if no column can be left."""
    weights = np.zeros((matrix.height + 1, matrix.width))
    for floats, row in zip(weights, matrix.rows, strict=False):
        floats[np.fromiter(row, int, len(row))] = np.fromiter(row.values(), float, len(row))
    if matrix.width > matrix.height:
        weights[-1] = matrix.spare
    return weights


def _row_scales(weights: _Floats, left_over: int, budget: Budget) -> _Floats:
    """Sinkhorn's scaling. The last row stands for one row for each column that is left."""
    wanted = np.append(np.ones(len(weights) - 1), left_over)
    scales = np.ones(len(weights))
    for _ in range(_SCALING_ROUNDS):
        budget.tick()
        # Unlike a matrix product, einsum rounds alike on any number of threads.
        columns = np.einsum("i,ij->j", scales, weights)
        sums = np.einsum("ij,j->i", weights, 1 / columns)
        if np.allclose(sums * scales, wanted, rtol=_BALANCED):
            break
        np.divide(wanted, sums, out=scales, where=sums > 0)
        scales = np.maximum(scales / scales.max(), 1 / _RANGE)
    return scales


def _row_order(weights: _Floats) -> NDArray[np.intp]:
    """A row whose weight lies in few columns goes first, while these are likely to be free."""
    return np.argsort(-np.square(weights[:-1] / weights.sum(0)).sum(1), kind="stable")


def _tightened(weights: _Floats, scales: _Floats, budget: Budget) -> _Floats:
    """Descends to scales that make the bound smaller.

    At its minimum, the x of each row add up to 1, each times the 1 - x of all entries above it.
    """
    best, least = scales, inf
    for _ in range(_TIGHTENING_ROUNDS):
        scaled = weights * scales[:, None]
        tickets, ceilings = _tickets(scaled[:-1], scaled[-1], budget)
        log_bound = np.log(ceilings).sum() - np.log(scales[:-1]).sum()
        if log_bound > least - _WORTHWHILE_GAIN:
            break
        best, least = scales, log_bound
        x = tickets / kernel.MOST_TICKETS
        x[1:] *= np.cumprod(1 - x[:-1], axis=0)
        steps = np.append(np.sqrt(x.sum(1).clip(0.25, 4)), 1)
        scales = (scales / steps).clip(1 / _RANGE, _RANGE)
    return best


def _tickets(
    entries: _Floats, spare: _Floats, budget: Budget
) -> tuple[NDArray[np.uint32], _Floats]:
    """Each entry's x in units of 1 / MOST_TICKETS, and each column's ceiling."""
    tickets = np.empty(entries.shape, np.uint32)
    ceilings = np.maximum(spare, 1 / _RANGE)
    for k in reversed(range(len(entries))):
        budget.tick()
        ceilings = np.maximum(ceilings, entries[k])
        tickets[k] = np.ceil(entries[k] / ceilings * kernel.MOST_TICKETS)
        ceilings *= _above_exp(tickets[k] / kernel.MOST_TICKETS)
    return tickets, ceilings


def _above_exp(x: _Floats) -> _Floats:
    """By exp(t) <= (2 + t) / (2 - t) for t = x / 16, with room for 4,000 roundings."""
    power = (32 + x) / (32 - x)
    for _ in range(4):
        power *= power
    return power * (1 + 2.0**-40)


def _is_below(digits: int, chance: Fraction, rng: Random) -> bool:
    """Whether a uniform number in [0, 1) that starts with these bits is below the chance."""
    rest = chance * (1 << kernel.DIGITS) - digits
    return rng.randrange(rest.denominator) < rest.numerator
