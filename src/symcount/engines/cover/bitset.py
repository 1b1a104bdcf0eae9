"""Exact covers by a search on bit sets, with no memo, on all cores.

Idea: the live options are a bit set, and taking an option is one AND with its row of a table.
The search branches on the item with the fewest live options, and packs the survivors into a
narrower table as it deepens. It suits problems whose subproblems seldom recur, such as queens.
For a cluster, the top of the tree is cut into branches, the one with the most work first.
To compile is to keep the top of the tree with its counts. A question searches on from there.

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
from symcount.engines.solved import compilation, plainly
from symcount.scheduling import prices
from symcount.scheduling.finished import Finished
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.support.limits import Budget

_Flat: TypeAlias = "tuple[int, int, array[int], array[int], array[int]]"
"""The numbers of items, where each option starts, and each entry's item and colour."""

_LARGEST_TABLE = 2**27
"""In bytes. To price a larger table would itself take too long."""
_SECONDS_A_TASK = 1e-3
_MOST_TASKS_A_THREAD = 2048
_KEPT_TASKS = (16, 16384)
"""The least and the most. Samples depend on their number, so that must not depend on threads."""


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    flat, weights = _flatten(problem), _weights(problem)
    cost, finished = _cost(problem, flat, budget), Finished(weights)

    def run(budget: Budget) -> Tally:
        wanted = pieces(cost, budget)
        branches = bitset.branches(*flat, wanted, budget) if wanted > 1 else [[]]
        tasks = [
            partial(_count, flat, weights, branches[first::wanted], cost / wanted)
            for first in range(min(wanted, len(branches)))
        ]
        with finished.attempt():
            return Tally(sum(run_tasks(tasks, cost, budget)))

    return Job("bitset", run, cost, speedup=speedup(cost, budget)).telling(finished)


def compiler(problem: CoverProblem, budget: Budget) -> Job:
    flat = _flatten(problem)
    cost = _cost(problem, flat, budget)
    least, most = _KEPT_TASKS
    tasks = int(min(least + cost / _SECONDS_A_TASK, most))

    def run(budget: Budget) -> Tally:
        tree = bitset.compile(*flat, _weights(problem), tasks, budget)
        return compilation(tree, plainly(len(problem.options)))

    return Job("bitset", run, cost)


def _cost(problem: CoverProblem, flat: _Flat, budget: Budget) -> float:
    """By seeded random probes of the search's tree."""
    table_bytes = (len(problem.options) + problem.primary) ** 2 // 8
    if table_bytes > min(_LARGEST_TABLE, budget.memory // 2):
        return inf
    return (bitset.estimate(*flat, budget) + table_bytes) * prices.BITSET_WORK


def _weights(problem: CoverProblem) -> Sequence[int]:
    """Empty if all are 1."""
    return problem.weights if any(weight != 1 for weight in problem.weights) else []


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
