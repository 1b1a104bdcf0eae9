"""Particles for linear extensions, whose number is n! times the volume of the order polytope.

Idea: each element in turn takes a place between 0 and 1, above those of its predecessors. Belief
propagation along the arcs tells where its successors want it. A particle is worth the product, over
the elements to come, of the belief that each is above its floor: the highest predecessor so far.

Around a cycle, belief propagation takes one constraint for several, and its tails are too thin.
So the messages are tree-reweighted, by a power between 1 and the share of the arcs that a spanning
tree has. Any power is unbiased, and the best one is found by trial.

Cost: linear in the arcs for each particle.
Source: Stanley, "Two poset polytopes"; Lindsten, Helske and Vihola, "Graphical model inference:
sequential Monte Carlo meets deterministic approximations"; Wainwright, Jaakkola and Willsky,
"A new class of upper bounds on the log partition function".
"""

from functools import partial
from math import lgamma, log

import numpy as np
from numpy.typing import NDArray

from symcount._native import particles
from symcount.engines.estimates.particles import Recipe, Walk
from symcount.structures import NumberedLabelling
from symcount.support.limits import Budget, reserve

_Floats = NDArray[np.float64]

_BINS = 256
_ROUNDS = 5
_EXPONENTS = (0.2, 0.45, 0.7, 0.9)
_LEAST_LOG = -60.0
"""Of a density over its highest value, so that every place has a chance."""
_SECONDS_A_LINK = 3e-8


def recipes(order: NumberedLabelling) -> list[Recipe]:
    """For a connected Hasse diagram with ascending arcs."""
    share = (order.size - 1) / len(order.arcs)
    return [partial(Placing, order, share**exponent) for exponent in _EXPONENTS]


class Placing(Walk):
    def __init__(self, order: NumberedLabelling, power: float, budget: Budget) -> None:
        size, arcs = order.size, sorted(order.arcs)
        reserve(8 * _BINS * (4 * len(arcs) + size))
        lows, self._heads = (np.array(ends) for ends in zip(*arcs, strict=True))
        self._starts = np.searchsorted(lows, np.arange(size + 1))
        leaving = list(map(slice, self._starts[:-1], self._starts[1:]))
        entering: list[list[int]] = [[] for _ in range(size)]
        for arc, (_, high) in enumerate(arcs):
            entering[high].append(arc)
        up, down = _messages(entering, leaving, power, budget)
        self._tails = np.empty((size, _BINS + 1))
        self._before, self._after = np.empty((2, len(arcs), _BINS + 1))
        log_worth = 0.0
        for element, own in enumerate(entering):
            budget.tick()
            stages = np.vstack([up[own], down[leaving[element]].sum(0)])
            worths = _tails(_density(np.cumsum(stages[::-1], axis=0)[::-1]))
            self._before[own], self._after[own] = worths[:-1], worths[1:]
            self._tails[element] = worths[-1]
            log_worth += log(worths[0, 0] / _BINS)
        self._bits = (lgamma(size + 1) + log_worth) / log(2)
        self.cost = _SECONDS_A_LINK * (size + len(arcs))

    def runs(self, size: int, seeds: list[int], budget: Budget) -> list[float]:
        tables = self._starts, self._heads, self._tails, self._before, self._after
        return [self._bits + bits for bits in particles.placings(*tables, size, seeds, budget)]


def _messages(
    entering: list[list[int]], leaving: list[slice], power: float, budget: Budget
) -> tuple[_Floats, _Floats]:
    """By arc and bin, as logarithms: the chance that its lower end is below the bin, and that its
    upper end is above it."""
    up, down = np.zeros((2, leaving[-1].stop, _BINS))
    lines = list(zip(entering, leaving, strict=True))
    for _ in range(_ROUNDS):
        for below, above in lines:
            belief = up[below].sum(0) + down[above].sum(0)
            cavities = belief - down[above] / power
            up[above] = power * _beyond(cavities[:, ::-1])[:, ::-1]
        budget.tick()
        for below, above in reversed(lines):
            belief = up[below].sum(0) + down[above].sum(0)
            down[below] = power * _beyond(belief - up[below] / power)
    return up, down


def _beyond(logs: _Floats) -> _Floats:
    tails = _tails(_density(logs))
    return np.log((tails[:, 1:] + tails[:, :-1]) / (2 * tails[:, :1]))


def _density(logs: _Floats) -> _Floats:
    highest: _Floats = logs.max(axis=1, keepdims=True)
    return np.exp(np.maximum(logs - highest, _LEAST_LOG))


def _tails(densities: _Floats) -> _Floats:
    """The mass above each end of a bin."""
    tails = np.zeros((len(densities), _BINS + 1))
    np.cumsum(densities[:, ::-1], axis=1, out=tails[:, -2::-1])
    return tails
