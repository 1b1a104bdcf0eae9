"""The doubly stochastic scaling of a block, and the certain bounds on its permanent.

Idea: scale the rows and the columns in turn, until each adds up to 1. One more row holds the spare
weights, and stands for one row for each column that is left. All is kept in logarithms, as entries
may have any size.

For any doubly stochastic P, the permanent of A is at least the product of (a / p)^p (1 - p)^(1 - p)
over the entries, which improves on van der Waerden's bound. The scaling is only nearly such a P, so
it is rounded to whole tickets, and the errors are pushed along a spanning tree until they cancel.

The upper bound is a product over the rows, and is Bregman's for zeros and ones.

Cost: linear in the entries for each round.
Source: Sinkhorn; Gurvits, "Unleashing the power of Schrijver's permanental inequality with the help
of the Bethe approximation"; Soules, "New permanental upper bounds for nonnegative matrices".
"""

from heapq import heappop, heappush
from math import ceil, floor, fsum, lgamma, log

import numpy as np
from numpy.typing import NDArray

from symcount.engines.estimates.estimator import power_of_two
from symcount.engines.permanent.blocks import match_rows
from symcount.engines.permanent.matrix import Matrix
from symcount.support.limits import Budget, reserve
from symcount.support.numbers import Number, product

Floats = NDArray[np.float64]

_BALANCED = 1e-4
_FEWEST_ROUNDS, _MOST_ROUNDS, _MOST_WORK = 20, 3000, 10**7
_TICKETS = 2**32
_ROUNDING = 1e-9
"""Of the size of a sum's terms, far more than floating point can have changed it by."""
_BYTES_AN_ENTRY = 300


class Scaling:
    """For a block with a positive value, and no negative entry. The arrays are by entry."""

    def __init__(self, matrix: Matrix, budget: Budget) -> None:
        self.matrix, self.left = matrix, matrix.width - matrix.height
        spare = {j: weight for j, weight in enumerate(matrix.spare) if weight}
        lines = [*matrix.rows, spare] if self.left else matrix.rows
        self.starts = np.cumsum([0, *map(len, lines)])
        reserve(_BYTES_AN_ENTRY * int(self.starts[-1]))
        self.rows = np.repeat(np.arange(len(lines)), np.diff(self.starts))
        self.columns = np.array([j for line in lines for j in line])
        self._logs = np.array([log(entry) for line in lines for entry in line.values()])
        self._copies = np.array([1] * matrix.height + [self.left] * bool(self.left))
        row_scales, self._column_scales = self._balance(budget)
        self.scaled: Floats = self._logs + row_scales[self.rows] + self._column_scales[self.columns]
        """Natural logarithms. Each column adds up to 1."""
        self.log_factor = -fsum([*row_scales * self._copies, *self._column_scales])
        """Turns the value of the scaled matrix into that of the block."""

    def _balance(self, budget: Budget) -> tuple[Floats, Floats]:
        by_column = np.argsort(self.columns, kind="stable")
        tops = np.searchsorted(self.columns[by_column], np.arange(self.matrix.width))
        logs, rows = self._logs[by_column], self.rows[by_column]
        across, down = np.zeros(len(self._copies)), np.zeros(self.matrix.width)
        for done in range(min(_MOST_ROUNDS, _FEWEST_ROUNDS + _MOST_WORK // len(logs))):
            budget.tick()
            sums = np.logaddexp.reduceat(self._logs + down[self.columns], self.starts[:-1])
            before, across = across, np.log(self._copies) - sums
            down = -np.logaddexp.reduceat(logs + across[rows], tops)
            if done and np.abs(across - before).max() < _BALANCED:
                break
        return across, down

    def at_most(self) -> int:
        bounds = (self._soules(down) for down in (0 * self._column_scales, self._column_scales))
        return floor(min(bounds))

    def _soules(self, down: Floats) -> Number:
        means = np.exp([lgamma(k + 1) / k for k in range(1, self.matrix.width + 1)])
        logs = self._logs + down[self.columns]
        ranks = np.arange(len(logs)) - self.starts[self.rows]
        terms = logs[np.lexsort((-logs, self.rows))] + np.log(np.diff(means, prepend=0))[ranks]
        sums = np.logaddexp.reduceat(terms, self.starts[:-1]) * self._copies
        return _exp_of_sum(np.concatenate([sums, -down, [-lgamma(self.left + 1)]]), 1)

    def at_least(self, budget: Budget) -> int:
        matrix, owner = self.matrix, match_rows(self.matrix, budget)
        assert owner is not None
        one = product(
            matrix.rows[owner[j]][j] if j in owner else w for j, w in enumerate(matrix.spare)
        )
        if (tickets := self._tickets(budget)).min() < 0:
            return max(1, ceil(one))
        copies = self._copies[self.rows]
        p, q = tickets / (copies * _TICKETS), (copies * _TICKETS - tickets) / (copies * _TICKETS)
        terms = [p * self._logs, *(s * x * np.log(x + (x == 0)) for s, x in ((-1, p), (1, q)))]
        logs = np.append(np.array(terms) * copies, -lgamma(self.left + 1))
        return ceil(max(1, one, _exp_of_sum(logs, -1)))

    def _tickets(self, budget: Budget) -> NDArray[np.int64]:
        """The scaled entries, with exact sums. Some may be negative, if the scaling is far off."""
        tickets = (np.exp(self.scaled) * _TICKETS).astype(np.int64)
        height = len(self._copies)
        missing = np.append(self._copies, np.ones(self.matrix.width, np.int64)) * _TICKETS
        ends = self.rows, height + self.columns
        for lines in ends:
            np.subtract.at(missing, lines, tickets)
        for line, parent, entry in reversed(_heaviest_tree(ends, tickets, len(missing), budget)):
            tickets[entry] += missing[line]
            missing[parent] -= missing[line]
            missing[line] = 0
        assert not missing.any()
        return tickets


def _heaviest_tree(
    ends: tuple[NDArray[np.int64], NDArray[np.int64]],
    weights: NDArray[np.int64],
    size: int,
    budget: Budget,
) -> list[tuple[int, int, int]]:
    """Each vertex but the root, after its parent, with that and the edge between them. By Prim."""
    edges: list[list[tuple[int, int, int, int]]] = [[] for _ in range(size)]
    costs = (-weights).tolist()
    for edge, (u, v) in enumerate(zip(ends[0].tolist(), ends[1].tolist(), strict=True)):
        edges[u].append((costs[edge], v, u, edge))
        edges[v].append((costs[edge], u, v, edge))
    tree: dict[int, tuple[int, int, int]] = {}
    heap, best = [(0, 0, 0, 0)], [1] * size
    while heap:
        _, vertex, parent, edge = heappop(heap)
        if vertex not in tree:
            budget.tick()
            tree[vertex] = vertex, parent, edge
            for each in edges[vertex]:
                if each[0] < best[each[1]]:
                    best[each[1]] = each[0]
                    heappush(heap, each)
    return list(tree.values())[1:]


def _exp_of_sum(terms: Floats, direction: int) -> Number:
    slack = _ROUNDING * (len(terms) + float(np.abs(terms).sum()))
    return power_of_two((fsum(terms.tolist()) + direction * slack) / log(2))
