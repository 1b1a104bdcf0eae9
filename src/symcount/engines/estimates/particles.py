"""An estimator that averages the runs of a particle filter.

Idea: each run is unbiased, but a mean can be trusted only if its runs are close together. So the
number of particles grows until they are. Before that, a few runs choose among the walks.

Cost: the variance falls with the number of particles. Source: see `particles/filter.hpp`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from math import ceil, floor, inf
from random import Random
from statistics import fmean, stdev

from symcount.engines.estimates.estimator import Estimator, Interval
from symcount.engines.estimates.replicates import Replicates
from symcount.scheduling.tasks import pieces, run_tasks
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_FIRST_SIZE, _GROWTH = 128, 2
_BATCH = 8
_CLOSE = 0.35
"""The spread of runs that are close together."""
_ENOUGH = 24
"""Runs, before an interval is taken to be narrow."""


class Walk(ABC):
    """The random steps of a particle, for a count that is a whole number. It must pickle."""

    cost: float
    """Estimated seconds for one particle. It only decides whether runs go to a cluster."""

    @abstractmethod
    def runs(self, size: int, seeds: list[int], budget: Budget) -> list[float]:
        """For each seed, the logarithm to base 2 of an estimate by so many particles."""


Recipe = Callable[[Budget], Walk]


class Particles(Estimator):
    """The recipes are for walks with the same count."""

    name = "particles"

    def __init__(self, recipes: Sequence[Recipe], at_least: Number, at_most: Number) -> None:
        self._recipes, self.at_least, self.at_most = recipes, at_least, at_most
        self._walk: Walk | None = None
        self._size, self._replicates = _FIRST_SIZE, Replicates()

    def refine(self, epsilon: float, delta: float, rng: Random, budget: Budget) -> None:
        walk = self._walk = self._walk or self._best_walk(rng, budget)
        if self._replicates and self._replicates.spread > _CLOSE:
            runs = _runs(walk, _GROWTH * self._size, _BATCH, rng, budget)
            self._size, self._replicates = _GROWTH * self._size, Replicates()
        else:
            runs = _runs(walk, self._size, max(_BATCH, len(self._replicates) // 4), rng, budget)
        self._replicates.add(runs)

    def interval(self, delta: float) -> Interval | None:
        if not (found := self._replicates.interval(delta)):
            return None
        return Interval(floor(found.low), max(1, round(found.value)), ceil(found.high))

    @property
    def is_settled(self) -> bool:
        return len(self._replicates) >= _ENOUGH and self._replicates.spread <= _CLOSE

    def _best_walk(self, rng: Random, budget: Budget) -> Walk:
        """As all have the same mean, the one whose poor runs are highest has the least variance."""
        if len(self._recipes) == 1:
            return self._recipes[0](budget)

        def merit(walk: Walk) -> float:
            runs = _runs(walk, _FIRST_SIZE, 2 * _BATCH, rng, budget)
            return -inf if -inf in runs else fmean(runs) - stdev(runs)

        return max((recipe(budget) for recipe in self._recipes), key=merit)


def _runs(walk: Walk, size: int, count: int, rng: Random, budget: Budget) -> list[float]:
    seeds, cost = [rng.getrandbits(64) for _ in range(count)], count * size * walk.cost
    tasks = min(count, pieces(cost, budget))
    batches = [seeds[count * k // tasks : count * (k + 1) // tasks] for k in range(tasks)]
    done = run_tasks([partial(walk.runs, size, each) for each in batches], cost, budget)
    return [run for batch in done for run in batch]
