"""Any constraint network, by a depth-first search with propagation, on all cores.

Idea: domains are bit sets, and each form of constraint has a cheap propagator. Random probes of
the tree choose among a few orders, and price the search. Independent
parts of a residual problem are counted apart and cached, but only at those sizes where that has
paid so far. Auxiliary variables come last, and need only one solution. It suits networks whose
residual problems seldom recur, such as Costas arrays and puzzles.

Cost: proportional to the search tree, which without components has a leaf for each solution.
Source: Knuth, "Estimating the efficiency of backtrack programs"; Bacchus, Dalmao and Pitassi,
"Algorithms and complexity results for #SAT and Bayesian inference".

>>> from symcount.structures.network import Sum
>>> dice = Network([6] * 3, sums=[Sum((0, 1, 2), ((1, 2, 3, 4, 5, 6),) * 3, ((10, 10),))])
>>> prepare(dice, Budget()).run(Budget()).count
27
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from symcount._native import constraint_search
from symcount.engines.solved import compilation
from symcount.scheduling.finished import Finished
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.structures.network import Network
from symcount.support.limits import UNBOUNDED, Budget, OutOfMemory, OutOfWork

NAME = "constraint-search"

_FIRST_LOOK = 0.02
_LONGEST_LOOK = 1.0
"""Seconds of probes: to price the search, and at most to choose the strategy of a long one."""
_SHARE = 0.03
"""Of a long search, for better probes; and as much again for a try in the declared order."""
_LONGEST_TRY = 10.0
_OVERRUN = 6
_SHORTEST_TURN = 0.05
_SECONDS_A_TASK = 0.05
_MOST_TASKS = 256
"""Threads share their work as they go, so tasks serve only to show progress."""
_MOST_CACHES = 64


class Strategy(NamedTuple):
    rule: int
    """Which item is next: the first, the smallest, or the one that fails most."""
    any_item: bool
    """Whether derived variables and exact groups rank with the other variables."""
    failures: Sequence[float] = ()


_FIRST, _SMALLEST, _FAILING = range(3)
_DECLARED = Strategy(_FIRST, False)


def prepare(network: Network, budget: Budget) -> Job:
    """Prices the search by seeded random probes, which know nothing of the cache."""
    return _priced(_Search(network), budget)


def compiler(network: Network, budget: Budget) -> Job:
    """The same search on this machine, which records a circuit."""
    return _priced(_Recorder(network), replace(budget, cluster=None))


def short_search(network: Network, seconds: float, budget: Budget) -> tuple[int, bool]:
    """A lower bound, and whether it is the count. On one thread, so that it repeats."""
    finished, budget = _finished(network), replace(budget, threads=1).bounded(1e9 * seconds)
    with suppress(OutOfWork, OutOfMemory), finished.attempt():
        return _count(network, Strategy(_SMALLEST, False), [[]], 0, budget), True
    return finished(), False


def _finished(network: Network) -> Finished:
    return Finished(min(weights) for weights in network.weights.values())


def _priced(search: "_Search", budget: Budget) -> Job:
    try:
        search.look(_FIRST_LOOK, budget.bounded(UNBOUNDED))
    except OutOfMemory:
        return Job(NAME, search.run, inf)
    job = Job(NAME, search.run, search.cost, often_less=True, speedup=speedup(search.cost, budget))
    return job.telling(search.finished)


class _Search:
    """What one attempt learns of the strategies serves the next."""

    def __init__(self, network: Network) -> None:
        self._network, self.finished = network, _finished(network)
        self._strategy, self.cost = _DECLARED, inf
        self._looked = self._tried = 0.0
        self._too_little: dict[int, float] = {}
        """By rule, the seconds in which it did not finish."""

    def look(self, seconds: float, budget: Budget) -> None:
        """Takes the most promising strategy. After an overrun, that favours one that learns."""
        self._looked = seconds
        forecasts = [
            (Strategy(*plain), max(1e-9 * work, self._too_little.get(plain[0], 0)))
            for plain, work in constraint_search.forecasts(self._network, 1e9 * seconds, budget)
        ]
        if self._too_little:
            favoured = {_FAILING} - self._too_little.keys()
            forecasts.sort(key=lambda each: each[1] / (4 if each[0].rule in favoured else 1))
        self._strategy, self.cost = forecasts[0]

    def run(self, budget: Budget) -> Tally:
        left = inf if budget.work == UNBOUNDED else 1e-9 * budget.work
        spare = _SHARE * self.cost
        # The declared order often suits the cache, and so may be far cheaper than any estimate.
        seconds = min(spare, left / 2, _LONGEST_TRY)
        if seconds > max(2 * self._tried, _FIRST_LOOK / 4) and self._strategy[:2] != _DECLARED[:2]:
            self._tried, left = seconds, left - seconds
            with suppress(OutOfWork):
                return self._count(_DECLARED, 0, budget.bounded(1e9 * seconds))
        if (seconds := min(spare, _SHARE * left, _LONGEST_LOOK)) > 2 * self._looked:
            self.look(seconds, budget)
        # Probes can miss most of a tree. A strategy that overruns by much makes way for the others.
        while (seconds := max(_OVERRUN * self.cost, _SHORTEST_TURN)) < left:
            if pieces(self.cost, budget) > 1:
                break
            with suppress(OutOfWork):
                return self._count(self._strategy, self.cost, budget.bounded(1e9 * seconds))
            self._too_little[self._strategy.rule], left = seconds, left - seconds
            self.look(min(4 * _SHARE * seconds, _LONGEST_LOOK), budget)
        return self._count(self._strategy, min(self.cost, left), budget.bounded(1e9 * left))

    def _count(self, strategy: Strategy, cost: float, budget: Budget) -> Tally:
        network, wanted = self._network, pieces(cost, budget)
        branches = (
            constraint_search.branches(network, strategy, wanted, budget) if wanted > 1 else [[]]
        )
        tasks = [
            partial(_count, network, strategy, branches[first::wanted], cost / wanted)
            for first in range(min(wanted, len(branches)))
        ]
        with self.finished.attempt():
            return Tally(sum(run_tasks(tasks, cost, budget)))


class _Recorder(_Search):
    def look(self, seconds: float, budget: Budget) -> None:
        """On one thread, so that a seed's samples do not depend on their number."""
        super().look(seconds, replace(budget, threads=1))

    def run(self, budget: Budget) -> Tally:
        return super().run(replace(budget, cluster=None))

    def _count(self, strategy: Strategy, cost: float, budget: Budget) -> Tally:
        """Tasks share no cache, so a search that needs one to finish in time is not cut."""
        tasks = int(min(cost / _SECONDS_A_TASK, _MOST_CACHES)) if cost == self.cost else 0
        compiled, choices = constraint_search.record(self._network, strategy, tasks, False, budget)
        return compilation(compiled, [(choice,) for choice in choices])


def _count(
    network: Network, strategy: Strategy, branches: list[list[int]], cost: float, budget: Budget
) -> int:
    tasks = int(min(cost / _SECONDS_A_TASK, _MOST_TASKS))
    return constraint_search.count(network, strategy, branches, tasks, False, budget)
