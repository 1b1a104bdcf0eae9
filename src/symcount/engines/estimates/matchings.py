"""Particles for a permanent, which draw a matching from its doubly stochastic scaling.

Idea: the mass of a line is the sum of the entries that it has left. In the plain walk, each row in
turn takes a free column, and a particle is worth the product of the masses of its free columns. So
it hurries to take a column that has few chances left.

A sparse matrix has many dead ends. There the line with the fewest entries goes next, and the worth
has the masses of the rows too, over the power of their mean that makes it right for rank one.

Cost: for each particle, the entries; or if sparse, the entries times those of a line.
Source: Beichl and Sullivan, "Approximating the permanent via importance sampling with application
to the dimer covering problem".
"""

from functools import partial
from math import log

import numpy as np

from symcount._native import particles
from symcount.engines.estimates.particles import Recipe, Walk
from symcount.engines.estimates.scaling import Scaling
from symcount.engines.permanent.matrix import Matrix
from symcount.support.limits import Budget

_LEAST_LOG = -200.0
"""A smaller entry is proposed as if it were this large."""
_SECONDS_AN_ENTRY = 3e-9


def recipes(scaling: Scaling) -> list[Recipe]:
    longest = max(np.bincount(lines).max() for lines in (scaling.rows, scaling.columns))
    if scaling.left or longest > particles.MOST_ENTRIES or scaling.scaled.min() < _LEAST_LOG:
        return [partial(Matching, scaling), partial(_urgent_first, scaling)]
    return [partial(SparseMatching, scaling)]


def _urgent_first(scaling: Scaling, budget: Budget) -> Walk:
    """For skewed entries. The next row is the one that has most of its columns' masses."""
    matrix, shares = scaling.matrix, np.exp(np.maximum(scaling.scaled, _LEAST_LOG))
    waiting, rows = np.ones(matrix.height, bool), []
    while waiting.any():
        budget.tick()
        masses = np.bincount(scaling.columns, shares) + np.exp(_LEAST_LOG)
        urgencies = np.bincount(scaling.rows, shares**2 / masses[scaling.columns])
        row = int(np.where(waiting, urgencies[: matrix.height], -1).argmax())
        waiting[row] = shares[scaling.starts[row] : scaling.starts[row + 1]] = False
        rows.append(matrix.rows[row])
    return Matching(Scaling(Matrix(rows, matrix.spare), budget), budget)


class Matching(Walk):
    def __init__(self, scaling: Scaling, budget: Budget) -> None:
        self._width, self._starts = (
            scaling.matrix.width,
            scaling.starts[: scaling.matrix.height + 1],
        )
        end = self._starts[-1]
        shares = np.exp(np.maximum(scaling.scaled, _LEAST_LOG))
        self._columns, later = scaling.columns[:end], np.empty(end)
        masses = np.zeros(self._width)
        masses[scaling.columns[end:]] = np.exp(scaling.scaled[end:])
        for row in map(slice, self._starts[-2::-1], self._starts[:0:-1]):
            later[row] = masses[self._columns[row]]
            masses[self._columns[row]] += shares[row]
        shares = shares[:end]
        self._tables = (
            later / (later + shares),
            shares / np.where(later > 0, later, shares),
            np.exp(np.minimum(scaling.scaled[:end] - _LEAST_LOG, 0)),
        )
        self._bits = (scaling.log_factor + float(np.log(masses).sum())) / log(2)
        self.cost = _SECONDS_AN_ENTRY * int(end)

    def runs(self, size: int, seeds: list[int], budget: Budget) -> list[float]:
        run = partial(particles.matchings, self._width, self._starts, self._columns, *self._tables)
        return [self._bits + bits for bits in run(size, seeds, budget)]


class SparseMatching(Walk):
    def __init__(self, scaling: Scaling, budget: Budget) -> None:
        rows, columns = 2 * scaling.rows, 2 * scaling.columns + 1
        lines = np.append(rows, columns)
        order = np.argsort(lines, kind="stable")
        self._tables = (
            np.searchsorted(lines[order], np.arange(2 * scaling.matrix.height + 1)),
            np.append(columns, rows)[order],
            np.tile(np.exp(scaling.scaled), 2)[order],
        )
        self._bits = scaling.log_factor / log(2)
        self.cost = _SECONDS_AN_ENTRY * float(np.square(np.bincount(lines)).sum())

    def runs(self, size: int, seeds: list[int], budget: Budget) -> list[float]:
        runs = particles.sparse_matchings(*self._tables, size, seeds, budget)
        return [self._bits + bits for bits in runs]
