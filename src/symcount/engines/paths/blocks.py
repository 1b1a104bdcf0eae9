"""Splits a problem into a sum or a product of smaller ones, at cut vertices.

Idea: a cycle lies in one block, a largest subgraph that no single vertex disconnects. A path
between two ends crosses a fixed row of blocks, and chooses its way through each independently.

Cost: linear, but for the distances under a limit.
Source: Hopcroft and Tarjan, "Efficient Algorithms for Graph Manipulation".

>>> bow = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
>>> [part.vertices for part in factors(Problem(5, bow, [1] * 6, [1] * 6, ends=(0, 4)))]
[3, 3]
"""

from dataclasses import replace
from itertools import groupby

from symcount.engines.paths.problem import Problem
from symcount.engines.paths.reductions import distances, restricted
from symcount.support.graphs import components


def summands(problem: Problem) -> list[Problem]:
    """The blocks for cycles, and the components for paths between all pairs."""
    if problem.cycles:
        groups = list(_Forest(problem, root=0).blocks.values())
    else:
        groups = components(problem.edges)
    return [
        restricted(problem, edges)
        for edges in groups
        if problem.required <= {vertex for edge in edges for vertex in problem.edges[edge]}
    ]


def factors(problem: Problem) -> list[Problem]:
    """The blocks between the ends, each with the longest length that the others leave to it.

    The problem must be pruned. Where it has no path, there are no factors.
    """
    if not (problem.edges and problem.ends):
        return []
    source, target = problem.ends
    forest = _Forest(problem, root=source)
    trail = [target]
    while trail[-1] != source:
        trail.append(forest.parent[trail[-1]])
    distance = distances(problem, source, target)
    parts, entry, missed = [], source, set(problem.required)
    for block, crossed in groupby(reversed(trail[:-1]), key=forest.block_above.__getitem__):
        *_, leave = crossed
        edges = forest.blocks[block]
        required = problem.required & {vertex for edge in edges for vertex in problem.edges[edge]}
        missed -= required
        limit = problem.max_length
        if limit is not None:
            limit -= int(distance[target] - distance[leave] + distance[entry])
        part = replace(problem, ends=(entry, leave), required=required, max_length=limit)
        parts.append(restricted(part, edges))
        entry = leave
    return [] if missed else parts


class _Forest:
    """A depth-first forest that ignores directions. A block is named by its first child."""

    def __init__(self, problem: Problem, root: int) -> None:
        self._near: list[list[int]] = [[] for _ in range(problem.vertices)]
        for tail, head in problem.edges:
            self._near[tail].append(head)
            self._near[head].append(tail)
        self._depth: dict[int, int] = {}
        self._low: dict[int, int] = {}
        self.parent: dict[int, int] = {}
        for start in (root, *range(problem.vertices)) if problem.edges else ():
            if start not in self._depth:
                self._grow(start)
        self.block_above: dict[int, int] = {}
        """The block of the edge to a vertex from its parent."""
        for child, parent in self.parent.items():
            cut_off = self._low[child] >= self._depth[parent]
            self.block_above[child] = child if cut_off else self.block_above[parent]
        self.blocks: dict[int, list[int]] = {}
        for edge, pair in enumerate(problem.edges):
            deeper = max(pair, key=self._depth.__getitem__)
            self.blocks.setdefault(self.block_above[deeper], []).append(edge)

    def _grow(self, root: int) -> None:
        depth, low = self._depth, self._low
        depth[root] = low[root] = 0
        path = [(root, iter(self._near[root]))]
        while path:
            vertex, others = path[-1]
            for other in others:
                if other not in depth:
                    depth[other] = low[other] = len(path)
                    self.parent[other] = vertex
                    path.append((other, iter(self._near[other])))
                    break
                low[vertex] = min(low[vertex], depth[other])
            else:
                path.pop()
                if path:
                    low[path[-1][0]] = min(low[path[-1][0]], low[vertex])
