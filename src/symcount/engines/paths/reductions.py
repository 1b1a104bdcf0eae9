"""Removes what no path or cycle can use. Each pass keeps the count, also by length.

Idea: a path between two ends can take an edge only if the distance to it, its length and the
distance onwards fit the limit. A directed cycle stays in one strong component.

Cost: two runs of Dijkstra's algorithm.

>>> square = PathProblem(4, [(0, 1), (1, 2), (2, 3), (3, 0)], [1] * 4, [1] * 4, ends=(0, 1))
>>> pruned(replace(square, max_length=2)).edges
[(0, 1)]
"""

from collections.abc import Iterable
from dataclasses import replace
from heapq import nlargest
from math import inf

from symcount.engines.paths.problem import PathProblem
from symcount.support.graphs import distances_from, strong_components


def pruned(problem: PathProblem) -> PathProblem:
    """Leaves no edge of weight 0, and no vertex without an edge unless it is an end or required."""
    sized = enumerate(zip(problem.weights, problem.lengths, strict=True))
    problem = restricted(problem, [e for e, (w, length) in sized if w and problem.admits(length)])
    if problem.ends:
        problem = _within_reach(problem, *problem.ends)
    elif problem.cycles and problem.directed:
        problem = _within_strong_components(problem)
    return _without_idle_limit(problem)


def restricted(problem: PathProblem, edges: Iterable[int]) -> PathProblem:
    """With only these edges, and the vertices that still matter, numbered in their old order."""
    kept = list(edges)
    pairs = [problem.edges[edge] for edge in kept]
    vertices = sorted(problem.required.union(problem.ends or (), *pairs))
    number = {vertex: place for place, vertex in enumerate(vertices)}
    return replace(
        problem,
        vertices=len(vertices),
        edges=[(number[tail], number[head]) for tail, head in pairs],
        weights=[problem.weights[edge] for edge in kept],
        lengths=[problem.lengths[edge] for edge in kept],
        origins=problem.origins and [problem.origins[edge] for edge in kept],
        ends=problem.ends and (number[problem.ends[0]], number[problem.ends[1]]),
        required=frozenset(number[vertex] for vertex in problem.required),
    )


def distances(problem: PathProblem, start: int, stop: int, backwards: bool = False) -> list[float]:
    """From `start`, along paths that do not pass through `stop`."""
    steps: list[list[tuple[int, int]]] = [[] for _ in range(problem.vertices)]
    for (tail, head), length in zip(problem.edges, problem.lengths, strict=True):
        if not (problem.directed and backwards):
            steps[tail].append((head, length))
        if not problem.directed or backwards:
            steps[head].append((tail, length))
    steps[stop] = []
    found = distances_from(steps, start)
    return [found.get(vertex, inf) for vertex in range(problem.vertices)]


def _within_reach(problem: PathProblem, source: int, target: int) -> PathProblem:
    """Where no edge can be taken both ways, as on shortest paths, the graph becomes directed."""
    before = distances(problem, source, target)
    after = distances(problem, target, source, backwards=True)
    limit = sum(problem.lengths) * 3 if problem.max_length is None else problem.max_length

    def usable(tail: int, head: int, length: int) -> bool:
        return tail != target and head != source and before[tail] + length + after[head] <= limit

    kept, arcs, one_way = [], list(problem.edges), True
    for edge, ((tail, head), length) in enumerate(zip(problem.edges, problem.lengths, strict=True)):
        forth = usable(tail, head, length)
        back = not problem.directed and usable(head, tail, length)
        if forth or back:
            kept.append(edge)
            arcs[edge] = (tail, head) if forth else (head, tail)
            one_way &= forth != back
    return restricted(replace(problem, edges=arcs, directed=True) if one_way else problem, kept)


def _within_strong_components(problem: PathProblem) -> PathProblem:
    heads: list[list[int]] = [[] for _ in range(problem.vertices)]
    for tail, head in problem.edges:
        heads[tail].append(head)
    home = {v: index for index, members in enumerate(strong_components(heads)) for v in members}
    return restricted(problem, [e for e, (a, b) in enumerate(problem.edges) if home[a] == home[b]])


def _without_idle_limit(problem: PathProblem) -> PathProblem:
    most_edges = problem.vertices - (not problem.cycles)
    if problem.admits(sum(nlargest(most_edges, problem.lengths))):
        return replace(problem, max_length=None)
    return problem
