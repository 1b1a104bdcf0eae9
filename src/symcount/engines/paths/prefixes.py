"""Cuts a count of paths or cycles into a sum of counts, by how they begin.

Idea: a path between any two vertices is one from its first end to a new sink, and a cycle is its
last edge and a path through earlier ones. A path between two ends is its first edge and a path in
the graph without the source. The prefix that most walks extend is replaced by its children, until
there are enough.

Cost: the pieces share no states, so together they take more work than the whole.

>>> square = NumberedPaths(4, [(0, 1), (1, 2), (2, 3), (3, 0)], [1] * 4, ends=(0, 2))
>>> [prefix.edges for prefix in prefixes(square, 2, Budget())]
[(0,), (3,)]
"""

from collections.abc import Iterator
from dataclasses import replace
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

_HORIZON = 24
"""Walks are counted up to so many steps."""


class Prefix(NamedTuple):
    vertices: tuple[int, ...]
    edges: tuple[int, ...]
    """For a cycle, the first is its highest edge, which leads into the first vertex."""
    whole: bool = False
    """Whether it ends here."""


class Rest(NamedTuple):
    """What extends a prefix: `weight` times these paths, each `added_length` edges longer."""

    paths: NumberedPaths
    weight: Number
    added_length: int


def prefixes(paths: NumberedPaths, wanted: int, budget: Budget) -> list[Prefix]:
    """About so many, largest first, of which each path or cycle has exactly one."""
    tree = _Tree(paths, budget)
    heap = [(-tree.size(prefix), prefix) for prefix in tree.roots()]
    heapify(heap)
    # Where most prefixes die the heap stays small, so the steps need a bound of their own.
    for _ in range(16 * wanted + paths.vertices):
        if not heap or len(heap) >= wanted or not heap[0][0]:
            break
        budget.tick()
        for child in tree.children(heappop(heap)[1]):
            heappush(heap, (-tree.size(child), child))
    return [prefix for _, prefix in sorted(heap)]


def rest(paths: NumberedPaths, prefix: Prefix) -> Rest:
    """Always between two ends."""
    *passed, head = prefix.vertices
    gone = set(passed)
    usable = 0 if prefix.whole else _usable_edges(paths, prefix)
    kept = [edge for edge in range(usable) if gone.isdisjoint(paths.edges[edge])]
    edges = [paths.edges[edge] for edge in kept]
    weights = [paths.weights[edge] for edge in kept]
    vertices, added = paths.vertices, len(prefix.edges)
    target = head if prefix.whole else _target(paths, prefix)
    if target is None:
        lasts = [v for v in range(vertices) if v not in gone and _may_end(paths, prefix, v)]
        edges += [(last, vertices) for last in lasts]
        weights += [1] * len(lasts)
        vertices, target, added = vertices + 1, vertices, added - 1
    remainder = replace(
        paths,
        vertices=vertices,
        edges=edges,
        weights=weights,
        cycles=False,
        ends=(head, target),
        required=paths.required - gone,
        max_length=None if paths.max_length is None else paths.max_length - added,
    )
    return Rest(remainder, product([paths.weights[edge] for edge in prefix.edges]), added)


def _target(paths: NumberedPaths, prefix: Prefix) -> int | None:
    if paths.cycles:
        return paths.edges[prefix.edges[0]][0]
    return paths.ends[1] if paths.ends else None


def _usable_edges(paths: NumberedPaths, prefix: Prefix) -> int:
    return prefix.edges[0] if paths.cycles else len(paths.edges)


def _may_end(paths: NumberedPaths, prefix: Prefix, vertex: int) -> bool:
    """Among all pairs, an undirected path is taken from its lower end."""
    return vertex != prefix.vertices[0] if paths.directed else vertex > prefix.vertices[0]


class _Tree:
    def __init__(self, paths: NumberedPaths, budget: Budget) -> None:
        self._paths = paths
        self._limit = paths.vertices if paths.max_length is None else paths.max_length
        self._steps: list[list[tuple[int, int]]] = [[] for _ in range(paths.vertices)]
        for edge, (tail, head) in enumerate(paths.edges):
            if tail != head:
                self._steps[tail].append((edge, head))
                if not paths.directed:
                    self._steps[head].append((edge, tail))
        self._walks = self._count_walks(budget)

    def _count_walks(self, budget: Budget) -> list[list[float]]:
        """By the most steps allowed, and by vertex: the walks from there to an end."""
        ends = self._paths.ends
        stops = [float(not ends or v == ends[1]) for v in range(self._paths.vertices)]
        walks = [stops if self._limit <= _HORIZON else [1.0] * len(stops)]
        for _ in range(min(self._limit, _HORIZON)):
            budget.tick()
            onwards = (sum(walks[-1][head] for _, head in steps) for steps in self._steps)
            walks.append([stop + more for stop, more in zip(stops, onwards, strict=True)])
        return walks

    def size(self, prefix: Prefix) -> float:
        """0 only for a whole one."""
        if prefix.whole:
            return 0
        left = max(0, min(self._limit, _HORIZON) - len(prefix.edges))
        return 1 + self._walks[left][prefix.vertices[-1]]

    def roots(self) -> list[Prefix]:
        paths = self._paths
        if paths.cycles:
            closing = enumerate(paths.edges if self._limit else ())
            return [Prefix((head,), (edge,), tail == head) for edge, (tail, head) in closing]
        if paths.ends:
            return [Prefix(paths.ends[:1], (), paths.ends[0] == paths.ends[1])]
        return [Prefix((vertex,), ()) for vertex in range(paths.vertices)]

    def children(self, prefix: Prefix) -> Iterator[Prefix]:
        target, usable = _target(self._paths, prefix), _usable_edges(self._paths, prefix)
        if target is None and _may_end(self._paths, prefix, prefix.vertices[-1]):
            yield prefix._replace(whole=True)
        if len(prefix.edges) < self._limit:
            for edge, head in self._steps[prefix.vertices[-1]]:
                if edge < usable and head not in prefix.vertices:
                    yield Prefix((*prefix.vertices, head), (*prefix.edges, edge), head == target)
