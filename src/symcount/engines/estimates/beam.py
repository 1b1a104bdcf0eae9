"""The general estimator: a sweep of capped width, with the states that go on chosen at random.

Idea: each run of the kernel is unbiased, so runs are averaged. Before that, narrow runs choose
among the orders, and learn a guide for each layer. As all have the same mean, the variant whose
typical run is highest has the least variance. A mean can be trusted only if its runs are close
together, so the width grows until they are.

Cost: the variance falls with the width, and grows with the layers.
Source: see `layered/beam.hpp` and `layered/guide.hpp`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil, floor, inf
from random import Random
from statistics import fmean
from time import monotonic

from symcount._native.compiled import Spec
from symcount.engines.estimates.estimator import Estimator, Interval, power_of_two
from symcount.engines.estimates.replicates import FEWEST, Replicates
from symcount.scheduling.tasks import cores, run_tasks
from symcount.support.limits import Budget, OutOfMemory
from symcount.support.numbers import Number

NAME = "beam"

Recipe = Callable[[Budget], Spec]
"""It must pickle. The spec has whole weights, none of them negative."""
_Run = tuple[float, float, int, bool]

_FIRST_WIDTH, _GROWTH = 256, 4
_WIDEST_LESSON = 4096
_LESSONS = 2
_CLOSE = 0.3
"""The spread of runs that are close together."""
_ENOUGH = 12
"""Runs, before an interval is taken to be narrow."""
_ROUNDING = 1e-6
"""Bits, far more than floating point can have added to a lower bound."""


@dataclass(frozen=True)
class _Variant:
    recipe: Recipe
    spec: Spec
    guides: bytes = b""


class Beam(Estimator):
    """The recipes are for sweeps of the same count, such as in different orders."""

    name = NAME

    def __init__(self, recipes: Sequence[Recipe], at_most: Number) -> None:
        self.at_most, self._recipes = at_most, recipes
        self._width, self._may_grow = _FIRST_WIDTH, True
        self._replicates, self._earlier = Replicates(), Replicates()
        self._rounds: Iterator[None] | None = None
        self._seconds = 0.0
        """Of one run on one thread. It only decides whether runs go to a cluster."""

    def refine(self, epsilon: float, delta: float, rng: Random, budget: Budget) -> None:
        self._rounds = self._rounds or self._all_rounds(rng, budget)
        next(self._rounds)

    def interval(self, delta: float) -> Interval | None:
        found = filter(None, (each.interval(delta) for each in (self._replicates, self._earlier)))
        if not (best := next(found, None)):
            return None
        if len(self._replicates) < _ENOUGH:
            best = min([best, *found], key=lambda interval: interval.error)
        return Interval(floor(best.low), max(1, round(best.value)), ceil(best.high))

    @property
    def is_settled(self) -> bool:
        return len(self._replicates) >= _ENOUGH and (self._are_close() or not self._may_grow)

    def _are_close(self) -> bool:
        return self._replicates.spread <= _CLOSE

    def _all_rounds(self, rng: Random, budget: Budget) -> Iterator[None]:
        variants = [_Variant(recipe, recipe(budget)) for recipe in self._recipes]
        while True:
            try:
                variants = self._contest(variants, rng, budget)
            except OutOfMemory:
                if not self._earlier.runs:
                    raise
                self._width, self._may_grow = self._width // _GROWTH, False
                self._replicates = self._earlier
            self._restrict(variants[0], budget)
            yield
            while len(self._replicates) < FEWEST or self._are_close() or not self._may_grow:
                size = max(FEWEST, len(self._replicates) // 4, cores(budget))
                self._replicates.add(run[0] for run in self._runs(variants[0], size, rng, budget))
                yield
            if max(self._replicates.runs) > -inf or not self._earlier.runs:
                self._earlier = self._replicates
            self._width, self._replicates = _GROWTH * self._width, Replicates()

    def _contest(self, variants: list[_Variant], rng: Random, budget: Budget) -> list[_Variant]:
        """Those that are still in it, the best first. Only while they are several are runs lost."""
        taught = [self._taught(variant, rng, budget) for variant in variants]
        if len(variants) == 1 and variants[0].guides:
            return taught
        entrants = taught + [variant for variant in variants if not variant.guides]
        merits = [_merit(self._runs(variant, FEWEST, rng, budget)) for variant in entrants]
        ranked = sorted(range(len(entrants)), key=merits.__getitem__, reverse=True)
        # While few runs find a solution, the ranks mean little.
        stay = 1 if merits[ranked[0]][0] == FEWEST else 2
        return [entrants[k] for k in ranked[:stay]]

    def _taught(self, variant: _Variant, rng: Random, budget: Budget) -> _Variant:
        guides, width = variant.guides, min(self._width, _WIDEST_LESSON)
        for _ in range(_LESSONS):
            guides = variant.spec.learn(guides, width, rng.getrandbits(64), budget)
        return replace(variant, guides=guides)

    def _restrict(self, variant: _Variant, budget: Budget) -> None:
        if self._width <= _WIDEST_LESSON:
            self._raise_bound(variant.spec.at_least(variant.guides, self._width, budget))

    def _raise_bound(self, bits: float) -> None:
        self.at_least = max(self.at_least, ceil(power_of_two(bits - _ROUNDING)))

    def _runs(self, variant: _Variant, size: int, rng: Random, budget: Budget) -> list[_Run]:
        seeds, start = [rng.getrandbits(64) for _ in range(size)], monotonic()
        if (tasks := min(size, cores(budget))) > 1 and self._seconds:
            task = partial(_remote, variant.recipe, variant.guides, self._width)
            batches = [seeds[size * k // tasks : size * (k + 1) // tasks] for k in range(tasks)]
            done = run_tasks(
                [partial(task, each) for each in batches], size * self._seconds, budget
            )
            runs = [run for batch in done for run in batch]
        else:
            runs = variant.spec.estimate(variant.guides, self._width, seeds, budget)
            self._seconds = (monotonic() - start) * budget.threads / size
        self._raise_bound(max(run[1] for run in runs))
        if runs[0][3]:
            self.at_least = self.at_most = variant.spec.keep(budget).count
        return runs


def _merit(runs: list[_Run]) -> tuple[int, float]:
    """How many found a solution, and their mean logarithm or else how far the runs came."""
    found = [estimate for estimate, *_ in runs if estimate > -inf]
    return len(found), fmean(found or [layers for _, _, layers, _ in runs])


def _remote(
    recipe: Recipe, guides: bytes, width: int, seeds: list[int], budget: Budget
) -> list[_Run]:
    return recipe(budget).estimate(guides, width, seeds, budget)
