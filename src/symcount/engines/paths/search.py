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
>>> problem = PathProblem(15, edges, weights=[1] * 105, lengths=[1] * 105, ends=(0, 14))
>>> prepare(problem, Budget()).run(Budget()).count
16926797486
"""

from dataclasses import replace

from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.queries import Queries
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget, OutOfWork

NAME = "path-search"

_SHARE = 0.002
_SHARE_WITH_LIMIT = 0.03
_FEW_VERTICES = 64
_WORK_A_BYTE = 100
_WORK_A_BYTE_IF_LARGE = 4
"""For a graph of more than a few vertices, with no limit on length."""


def prepare(problem: PathProblem, budget: Budget) -> Job:
    queries = Queries(problem)
    budget.tick()
    return Job(NAME, lambda budget: queries.tally(*queries.search.sweep(budget)))


def candidate(problem: PathProblem, budget: Budget) -> Job:
    share = _SHARE if problem.max_length is None else _SHARE_WITH_LIMIT
    return replace(within_memory(problem, prepare(problem, budget)), share=share)


def is_promising(problem: PathProblem) -> bool:
    return problem.max_length is not None or problem.vertices <= _FEW_VERTICES


def within_memory(problem: PathProblem, job: Job) -> Job:
    """Its work is in proportion to the memory, so a graph too hard for all ends at that limit."""

    def run(budget: Budget) -> Tally:
        most = budget.memory * (_WORK_A_BYTE if is_promising(problem) else _WORK_A_BYTE_IF_LARGE)
        try:
            return job.run(budget.bounded(min(budget.work, most)))
        except OutOfWork:
            if budget.work < most:
                raise
        raise budget.out_of_memory()

    return Job(NAME, run)
