"""Exact covers by a search on bit sets, with no memo, on all cores.

Idea: the live options are a bit set, and taking an option is one AND with its row of a table.
The search branches on the item with the fewest live options, and packs the survivors into a
narrower table as it deepens. It suits problems whose subproblems seldom recur, such as queens.
For a cluster, the top of the tree is cut into branches, the one with the most work first.

Cost: proportional to the search tree, which has a leaf for each cover; n^2 bits for n options.
Source: Knuth, "Dancing links" and "Estimating the efficiency of backtrack programs".

>>> problem = CoverProblem(primary=2, items=2, options=[[0], [1], [0, 1]], weights=[2, 3, 1])
>>> prepare(problem, Budget()).run(Budget()).count
7
"""

from array import array
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, chain
from math import inf
from typing import TypeAlias

from symcount._native import bitset
from symcount.engines.cover.problem import CoverProblem
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.support.limits import Budget

_Flat: TypeAlias = "tuple[int, int, array[int], array[int], array[int]]"
"""The numbers of items, where each option starts, and each entry's item and colour."""

_LARGEST_TABLE = 2**27
"""In bytes. To price a larger table would itself take too long."""
_SECONDS_A_TASK = 1e-3
_MOST_TASKS_A_THREAD = 2048


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    """Prices the search by seeded random probes of its tree."""
    flat = _flatten(problem)
    table_bytes = (len(problem.options) + problem.primary) ** 2 // 8
    cost = inf
    if table_bytes <= min(_LARGEST_TABLE, budget.memory // 2):
        cost = (bitset.estimate(*flat, budget) + table_bytes) * prices.BITSET_WORK
    weights = problem.weights if any(weight != 1 for weight in problem.weights) else []

    def run(budget: Budget) -> Tally:
        wanted = pieces(cost, budget)
        branches = bitset.branches(*flat, wanted, budget) if wanted > 1 else [[]]
        tasks = [
            partial(_count, flat, weights, branches[first::wanted], cost / wanted)
            for first in range(min(wanted, len(branches)))
        ]
        return Tally(sum(run_tasks(tasks, cost, budget)))

    return Job("bitset", run, cost, speedup=speedup(cost, budget))


def _count(
    flat: _Flat, weights: Sequence[int], branches: list[list[int]], cost: float, budget: Budget
) -> int:
    # Probes tend to miss the heavy subtrees of a lopsided tree, so always make a few tasks.
    tasks = min(16 * budget.threads + cost / _SECONDS_A_TASK, _MOST_TASKS_A_THREAD * budget.threads)
    return bitset.count(*flat, weights, branches, int(tasks), budget)


def _flatten(problem: CoverProblem) -> _Flat:
    starts = array("i", accumulate(map(len, problem.options), initial=0))
    entries = array("i", chain.from_iterable(problem.options))
    colours = array("i", [0]) * len(entries)
    for (option, item), colour in problem.colours.items():
        colours[starts[option] + problem.options[option].index(item)] = colour
    return problem.primary, problem.items, starts, entries, colours
