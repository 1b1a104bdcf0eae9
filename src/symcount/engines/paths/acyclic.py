"""Paths in an acyclic digraph, where every walk is simple.

Idea: in a topological order, the paths that end at a vertex extend those that end at its
predecessors. A path visits all required vertices if it starts before the first, ends after the
last, and takes no arc that jumps over one.

Cost: a step for each arc and each length that matters.

>>> arcs = [(0, 1), (1, 2), (0, 2)]
>>> prepare(PathProblem(3, arcs, [1] * 3, [1] * 3, directed=True)).run(Budget()).count
4
"""

from collections import defaultdict
from itertools import accumulate

from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.tallies import tally_of
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.graphs import strong_components
from symcount.support.limits import Budget


def prepare(problem: PathProblem) -> Job | None:
    """None unless the problem is one of paths in an acyclic digraph."""
    if problem.cycles or not problem.directed:
        return None
    leaving: list[list[int]] = [[] for _ in range(problem.vertices)]
    for arc, (tail, _) in enumerate(problem.edges):
        leaving[tail].append(arc)
    groups = strong_components([[problem.edges[arc][1] for arc in arcs] for arcs in leaving])
    if len(groups) < problem.vertices:
        return None
    order = [vertex for (vertex,) in reversed(groups)]
    cost = prices.ACYCLIC_ARC * len(problem.edges)
    return Job("acyclic", lambda budget: _count(problem, order, leaving, budget), cost)


def _count(
    problem: PathProblem, order: list[int], leaving: list[list[int]], budget: Budget
) -> Tally:
    required = problem.required
    passed = dict(zip(order, accumulate(int(v in required) for v in order), strict=True))
    arriving: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    total: dict[int, int] = defaultdict(int)
    for vertex in order:
        budget.tick()
        paths = arriving.pop(vertex, {})
        if passed[vertex] == len(required) and (not problem.ends or vertex == problem.ends[1]):
            for length, weight in paths.items():
                total[length] += weight
        if passed[vertex] == (vertex in required) and (
            not problem.ends or vertex == problem.ends[0]
        ):
            paths[0] = paths.get(0, 0) + 1
        for arc in leaving[vertex]:
            head, step = problem.edges[arc][1], problem.lengths[arc] * problem.graded
            if passed[head] - passed[vertex] == (head in required):
                for length, weight in paths.items():
                    if problem.admits(length + step):
                        arriving[head][length + step] += weight * problem.weights[arc]
    return tally_of(total, problem.by_length)
