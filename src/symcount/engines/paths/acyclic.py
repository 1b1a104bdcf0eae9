"""Paths in an acyclic digraph, where every walk is simple.

Idea: in a topological order, the paths that end at a vertex extend those that end at its
predecessors. A path visits all required vertices if it starts before the first, ends after the
last, and takes no arc that jumps over one.

Cost: a step for each arc and each length that matters.

>>> arcs = [(0, 1), (1, 2), (0, 2)]
>>> prepare(PathProblem(3, arcs, [1] * 3, [1] * 3, directed=True)).run(Budget()).count
4
"""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import accumulate, count
from typing import NamedTuple

from symcount._native.compiled import circuit
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.tallies import tally_of
from symcount.engines.solved import compilation
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.graphs import strong_components
from symcount.support.limits import Budget

_END_OF_PRODUCT, _END_OF_SUM = -1, -2


def prepare(problem: PathProblem) -> Job | None:
    """None unless the problem is one of paths in an acyclic digraph."""
    return _job(problem, _count)


def compiler(problem: PathProblem) -> Job | None:
    """The same, for questions."""
    return _job(problem, _compile)


class _Stop(NamedTuple):
    """A vertex, and what a path that misses no required vertex may do there."""

    vertex: int
    may_start: bool
    may_end: bool
    arcs: list[int]


def _job(
    problem: PathProblem, run: Callable[[PathProblem, Iterator[_Stop], Budget], Tally]
) -> Job | None:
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
    return Job(
        "acyclic", lambda budget: run(problem, _stops(problem, order, leaving), budget), cost
    )


def _stops(problem: PathProblem, order: list[int], leaving: list[list[int]]) -> Iterator[_Stop]:
    required, ends = problem.required, problem.ends
    passed = dict(zip(order, accumulate(int(v in required) for v in order), strict=True))
    for vertex in order:
        arcs = leaving[vertex]
        if required:
            heads = ((arc, problem.edges[arc][1]) for arc in arcs)
            arcs = [
                arc for arc, head in heads if passed[head] - passed[vertex] == (head in required)
            ]
        may_start = passed[vertex] == (vertex in required) and (not ends or vertex == ends[0])
        may_end = passed[vertex] == len(required) and (not ends or vertex == ends[1])
        yield _Stop(vertex, may_start, may_end, arcs)


def _count(problem: PathProblem, stops: Iterator[_Stop], budget: Budget) -> Tally:
    arriving: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    total: dict[int, int] = defaultdict(int)
    for vertex, may_start, may_end, arcs in stops:
        budget.tick()
        paths = arriving.pop(vertex, {})
        if may_end:
            for length, weight in paths.items():
                total[length] += weight
        if may_start:
            paths[0] = paths.get(0, 0) + 1
        for arc in arcs:
            head, step = problem.edges[arc][1], problem.lengths[arc] * problem.graded
            for length, weight in paths.items():
                if problem.admits(length + step):
                    arriving[head][length + step] += weight * problem.weights[arc]
    return tally_of(total, problem.by_length)


def _compile(problem: PathProblem, unlisted: Iterator[_Stop], budget: Budget) -> Tally:
    """A node holds the paths of one length that arrive at a vertex. After the arcs, the choices
    are to start at each vertex, and to end at each."""
    stops = list(unlisted)
    weights = _whole_weights(problem, stops)
    starts, ends = len(problem.edges), len(problem.edges) + problem.vertices
    arriving: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    factors, root, nodes = array("i"), [], count(len(weights))
    for vertex, may_start, may_end, arcs in stops:
        budget.tick()
        paths = []
        for length, products in arriving.pop(vertex, {}).items():
            factors.extend([*products, _END_OF_SUM])
            paths.append((length, next(nodes)))
        if may_end:
            root += [x for _, node in paths for x in (node, ends + vertex, _END_OF_PRODUCT)]
        if may_start:
            paths.append((0, starts + vertex))
        for arc in arcs:
            head, step = problem.edges[arc][1], problem.lengths[arc] * problem.graded
            for length, node in paths:
                if problem.admits(length + step):
                    arriving[head][length + step] += node, arc, _END_OF_PRODUCT
    factors.extend([*root, _END_OF_SUM])
    meanings = [*problem.origins, *[()] * (2 * problem.vertices)]
    return compilation(circuit(weights, factors, budget), meanings)


def _whole_weights(problem: PathProblem, stops: list[_Stop]) -> list[int]:
    """For the choices. All paths get the denominator of the longest, by the depths they skip."""
    depth = [0] * problem.vertices
    weights, unit = [0] * len(problem.edges), problem.unit
    arcs = [(arc, *problem.edges[arc]) for stop in stops for arc in stop.arcs]
    for arc, tail, head in arcs:
        depth[head] = max(depth[head], depth[tail] + problem.lengths[arc])
    for arc, tail, head in arcs:
        skipped = depth[head] - depth[tail] - problem.lengths[arc]
        weights[arc] = problem.weights[arc] * unit**skipped
    deepest = max(depth)
    return [*weights, *(unit**d for d in depth), *(unit ** (deepest - d) for d in depth)]
