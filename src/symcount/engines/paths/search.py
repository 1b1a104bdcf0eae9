"""Paths and cycles by a search that merges equal states: for short limits and dense graphs.

Idea: grow all paths from one end, a vertex at a time. What a path can still become depends only on
its head and on the vertices that it may yet use, so paths that agree in these are counted as one.
To make them agree, forget every vertex that is too far away for the length that is left, or that
lies in a dead end, and keep of a class of twins only how many are left. Popcounts give the last
three steps.

Cost: O(n) set operations for each state. There are at most n 2^n states, and no more than paths.
Source: the pruning and the cache follow TLDC, Kiesel and Hecher's entry to the International
Competition on Graph Counting Algorithms 2023. Here the search is breadth first.

>>> edges = [(u, v) for u in range(15) for v in range(u)]
>>> problem = Problem(15, edges, weights=[1] * 105, lengths=[1] * 105, ends=(0, 14))
>>> prepare(problem, Budget()).run(Budget()).count
16926797486
"""

from symcount.engines.paths.problem import Problem
from symcount.engines.paths.queries import Queries
from symcount.scheduling.job import Job
from symcount.support.limits import Budget

NAME = "path-search"


def prepare(problem: Problem, budget: Budget) -> Job:
    queries = Queries(problem)
    budget.tick()
    return Job(NAME, lambda budget: queries.tally(*queries.search.sweep(budget)))
