"""The lengths that a path or cycle can have, so that polynomials need no terms for others.

Idea: no path is shorter than the distance between its ends. If every cycle has even length, as in
a bipartite graph, all paths between two ends have the same parity.

Cost: one shortest-path search (Dijkstra), ignoring directions.

>>> edges = [(0, 1), (1, 2), (2, 3), (3, 0)]
>>> square = PathProblem(4, edges, [1] * 4, [1] * 4, ends=(0, 1), max_length=3)
>>> length_window(square)
Window(least=1, stride=2)
"""

from typing import NamedTuple

from symcount.engines.paths.problem import PathProblem
from symcount.support.graphs import distances_from


class Window(NamedTuple):
    """Every length is `least` plus a natural multiple of `stride`."""

    least: int = 0
    stride: int = 1


def length_window(problem: PathProblem) -> Window | None:
    """None if it shows that there is nothing to count."""
    if not problem.graded or not (problem.ends or problem.cycles):
        return Window()
    around: list[list[tuple[int, int]]] = [[] for _ in range(problem.vertices)]
    for (a, b), length in zip(problem.edges, problem.lengths, strict=True):
        around[a].append((b, length))
        around[b].append((a, length))
    distance: dict[int, int] = {}
    least = 0
    if problem.ends:
        distance = distances_from(around, problem.ends[0])
        least = distance.get(problem.ends[1], -1)
    if least < 0 or (problem.max_length is not None and problem.max_length < least):
        return None
    for vertex in range(problem.vertices):
        if vertex not in distance:
            distance |= distances_from(around, vertex)
    even = all(
        (distance[a] + distance[b] + length) % 2 == 0
        for (a, b), length in zip(problem.edges, problem.lengths, strict=True)
    )
    return Window(least, 2 if even else 1)
