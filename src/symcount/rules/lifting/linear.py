"""Reads a decision diagram as a bound on a weighted sum, or as an equation.

Idea: the weights of an equation are orthogonal to the differences of its solutions. Those of a
bound solve a linear programme, which gets the assignments that violate it one by one. Either way
they are only a guess, until the diagram's paths confirm it in whole numbers.

Cost: a few passes over the diagram for each input.
Source: Smaus, "On Boolean Functions Encodable as a Single Linear Pseudo-Boolean Constraint".
"""

from collections.abc import Sequence
from fractions import Fraction
from importlib.util import find_spec
from typing import Any

import numpy as np

from symcount.constraints.decision_diagram import Levels
from symcount.constraints.domain import INFINITY, Domain
from symcount.support.limits import step
from symcount.support.numbers import common_denominator

_ROUNDS_AN_INPUT = 12
_HEAVIEST = 2**40
"""Sums of such weights are exact in floating point."""
_LARGEST_DENOMINATOR = 10**6


class _Paths:
    def __init__(self, levels: Levels) -> None:
        self.levels = [np.array(children).reshape(-1, 2) for children in levels]
        self.steps = 8 * len(levels) + sum(map(len, levels)) // 100

    def heaviest(self, weights: Sequence[float], leaf: int) -> tuple[float, list[int]]:
        """Of the assignments that end in a leaf: the greatest sum, and one that has it."""
        step(self.steps)
        best, gains = np.where(np.arange(2) == leaf, 0.0, -np.inf), []
        for children, weight in zip(self.levels[::-1], weights[::-1], strict=True):
            low, high = best[children[:, 0]], best[children[:, 1]] + weight
            best = np.maximum(low, high)
            gains.append(high > low)
        node, values = 1, []
        for children, takes in zip(self.levels, gains[::-1], strict=True):
            values.append(int(takes[node]))
            node = children[node, values[-1]]
        return float(best[1]), values

    def lightest(self, weights: Sequence[float], leaf: int) -> tuple[float, list[int]]:
        total, values = self.heaviest([-weight for weight in weights], leaf)
        return -total, values


def as_linear(levels: Levels) -> tuple[list[int], Domain] | None:
    """The weight of each level, and the sums that are allowed."""
    paths = _Paths(levels)
    return _as_equation(paths) or (_as_bound(paths) if find_spec("ortools") else None)


def _as_equation(paths: _Paths) -> tuple[list[int], Domain] | None:
    size, random = len(paths.levels), np.random.default_rng(0)
    points = np.array([paths.heaviest([*random.normal(size=size)], 1)[1] for _ in range(2 * size)])
    _, scales, directions = np.linalg.svd(points[1:] - points[0])
    if np.sum(scales < 1e-8) != 1:
        return None
    normal = directions[-1] / np.abs(directions[-1]).max()
    ratios = [Fraction(each).limit_denominator(_LARGEST_DENOMINATOR) for each in normal]
    if (scale := common_denominator(ratios)) > _LARGEST_DENOMINATOR:
        return None
    weights = [int(ratio * scale) for ratio in ratios]
    total = int(paths.heaviest(weights, 1)[0])
    if paths.lightest(weights, 1)[0] != total or _reaches(paths, weights, total):
        return None
    return weights, Domain.only(total)


def _reaches(paths: _Paths, weights: list[int], total: int) -> bool:
    """Whether an assignment that the diagram rejects has this sum. Sets of sums are bit sets."""
    sums, least = {1: 1}, 0
    for children, weight in zip(paths.levels, weights, strict=True):
        step(len(sums) * (1 + sums[min(sums)].bit_length() // 2_000))
        least, below = least + min(weight, 0), dict[int, int]()
        for node, bits in sums.items():
            for child, shift in zip(children[node].tolist(), (-weight, weight), strict=True):
                below[child] = below.get(child, 0) | bits << max(shift, 0)
        sums = below
    return bool(sums.get(0, 0) >> total - least & 1)


def _as_bound(paths: _Paths) -> tuple[list[int], Domain] | None:
    if (real := _separating(paths)) is None:
        return None
    for scale in (1, 2, 3, 4, 6, 2 * len(real)):
        weights = [round(scale * weight) for weight in real]
        most = paths.heaviest(weights, 1)[0]
        if max(map(abs, weights)) < _HEAVIEST and most < paths.lightest(weights, 0)[0]:
            return weights, Domain.between(-INFINITY, int(most))
    return None


def _separating(paths: _Paths) -> list[float] | None:
    """Small weights under which every solution is lighter by 1 than every other assignment."""
    from ortools.linear_solver import pywraplp

    solver, size = pywraplp.Solver.CreateSolver("GLOP"), len(paths.levels)
    solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true")
    halves = [[solver.NumVar(0, _HEAVIEST, "") for _ in range(2)] for _ in range(size)]
    bound = solver.NumVar(-solver.infinity(), solver.infinity(), "")
    for half in (half for both in halves for half in both):
        solver.Objective().SetCoefficient(half, 1)

    def require(values: list[int], low: float, high: float) -> None:
        row: Any = solver.Constraint(low, high)
        row.SetCoefficient(bound, -1)
        for value, (plus, minus) in zip(values, halves, strict=True):
            row.SetCoefficient(plus, value)
            row.SetCoefficient(minus, -value)

    weights = [0.0] * size
    for _ in range(_ROUNDS_AN_INPUT * size):
        most, solution = paths.heaviest(weights, 1)
        least, other = paths.lightest(weights, 0)
        if least - most > 0.999:
            return weights
        require(solution, -solver.infinity(), 0)
        require(other, 1, solver.infinity())
        step(20 * size)
        if solver.Solve() != solver.OPTIMAL:
            return None
        weights = [plus.solution_value() - minus.solution_value() for plus, minus in halves]
    return None
