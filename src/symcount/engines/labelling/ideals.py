"""Linear extensions by a sweep over order ideals, in which neither end of the order takes states.

Idea: fill the positions from the left, and merge the ways that leave the same elements. A maximal
element, or a tree at the top, takes any open position once its predecessors stand, which gives a
falling factorial. Minimal elements can wait as anonymous holes until a successor needs them; that
trades their subsets for the number of holes. The sweep may run from either end, with or without
holes, and a sample of the states suggests which of the four is cheapest.

Cost: a few nanoseconds for each word of each move; at worst 2^k states for k incomparable elements.
Source: De Loof, De Meyer and De Baets, "Exploiting the lattice of ideals representation of a
poset"; on choosing the end, Kangas, Hankala, Niinimäki and Koivisto, "Counting Linear Extensions
of Sparse Posets".

>>> zigzag = NumberedLabelling(5, [(0, 1), (2, 1), (2, 3), (4, 3)], labels=5)
>>> prepare(zigzag, Budget()).run(Budget()).count
16
"""

from fractions import Fraction
from math import inf, isfinite, log2
from typing import NamedTuple

from symcount._native import extensions
from symcount.engines.labelling.hasse import diagram
from symcount.engines.labelling.outline import Outline, outline
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

_NEGLIGIBLE = 1e-3
"""Seconds. Below this, pricing another plan costs more than it can save."""
_HOPELESS = 1e5
_FIRST_SAMPLE = 16
_LARGEST_SAMPLE = 200
_SAMPLE_PER_SECOND = 100
_DOUBT = 10
"""The factor by which a first sample may misjudge one plan against another."""


class _Plan(NamedTuple):
    outline: Outline
    factor: Fraction
    branches: int
    cost: float


def prepare(order: NumberedLabelling, budget: Budget) -> Job:
    """For an acyclic order with as many labels as elements, all of them allowed."""
    plan = _cheapest_plan(order, budget)

    def run(budget: Budget) -> Tally:
        count, peak, total = extensions.count(plan.outline, plan.branches, budget)
        details = {"peak_states": peak, "states": total}
        return Tally(count * plan.factor.numerator // plan.factor.denominator, details)

    return Job("ideals", run, plan.cost)


def _cheapest_plan(order: NumberedLabelling, budget: Budget) -> _Plan:
    """Small samples pick the contenders, and larger ones decide if the sweep is worth that."""
    below, above = diagram(order, budget)
    plans = []
    for with_sources in (False, True):
        for ends in ((below, above), (above, below)):
            plans.append(_priced(*outline(*ends, with_sources), _FIRST_SAMPLE, budget))
            if plans[-1].cost < _NEGLIGIBLE:
                return plans[-1]
    least = min(plan.cost for plan in plans)
    sample = int(min(least * _SAMPLE_PER_SECOND, _LARGEST_SAMPLE))
    if sample > _FIRST_SAMPLE and least < _HOPELESS:
        contenders = [plan for plan in plans if plan.cost < _DOUBT * least]
        plans = [_priced(plan.outline, plan.factor, sample, budget) for plan in contenders]
    return min(plans, key=lambda plan: plan.cost)


def _priced(shape: Outline, factor: Fraction, sample: int, budget: Budget) -> _Plan:
    states, moves = extensions.estimate(shape, sample, budget)
    if not isfinite(states + moves):
        return _Plan(shape, factor, 2, inf)
    branches = int(moves / states) + 1
    size = len(shape.weights)
    words = (size + sum(shape.weights) * log2(branches + 1)) / 64 + 1
    each = prices.IDEALS_MOVE + prices.IDEALS_WORD * words
    return _Plan(shape, factor, branches, moves * each + states * size * prices.IDEALS_SCAN)
