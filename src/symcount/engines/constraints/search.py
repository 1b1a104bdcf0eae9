"""Any constraint network, by a depth-first search with propagation, on all cores.

Idea: domains are bit sets, and each form of constraint has a cheap propagator. Random probes of
the tree choose among a few orders and strengths of propagation, and price the search. Independent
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
from functools import partial
from typing import TypeAlias

from symcount._native import constraint_search
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.structures.network import Network
from symcount.support.limits import UNBOUNDED, Budget

_Strategy: TypeAlias = tuple[int, bool, bool, Sequence[float]]
"""The rule of the order, whether it takes any item, whether to be eager, and failures by item."""

_FIRST_LOOK = 0.02
_LONGEST_LOOK = 1.0
"""Seconds of probes: to price the search, and at most to choose the strategy of a long one."""
_SHARE_OF_LOOK = 0.02
_SECONDS_A_TASK = 0.05
_MOST_TASKS = 256
"""Threads share their work as they go, so tasks serve only to show progress."""


def prepare(network: Network, budget: Budget) -> Job:
    """Prices the search by seeded random probes, which know nothing of the cache."""
    first_choice, work = constraint_search.forecast(
        network, _FIRST_LOOK * 1e9, budget.bounded(UNBOUNDED)
    )
    cost = work * 1e-9

    def run(budget: Budget) -> Tally:
        strategy, expected = first_choice, min(cost, budget.work * 1e-9)
        if (look := min(_SHARE_OF_LOOK * expected, _LONGEST_LOOK)) > 2 * _FIRST_LOOK:
            strategy, _ = constraint_search.forecast(network, look * 1e9, budget)
        wanted = pieces(cost, budget)
        branches = (
            constraint_search.branches(network, strategy, wanted, budget) if wanted > 1 else [[]]
        )
        tasks = [
            partial(_count, network, strategy, branches[first::wanted], expected / wanted)
            for first in range(min(wanted, len(branches)))
        ]
        return Tally(sum(run_tasks(tasks, cost, budget)))

    return Job("constraint-search", run, cost, often_less=True, speedup=speedup(cost, budget))


def _count(
    network: Network, strategy: _Strategy, branches: list[list[int]], cost: float, budget: Budget
) -> int:
    tasks = int(min(cost / _SECONDS_A_TASK, _MOST_TASKS))
    return constraint_search.count(network, strategy, branches, tasks, False, budget)
