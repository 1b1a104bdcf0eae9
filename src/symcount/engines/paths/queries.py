"""Reduces every variant to the one problem that the searches know.

That is to count directed paths between two vertices, along arcs of length 1. A cycle leads from a
root to itself, and paths between all pairs from a new source to a new target.
"""

from array import array
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from symcount._native.path_search import Search
from symcount.engines.paths.problem import PathProblem
from symcount.scheduling.job import Tally

_MANY_VERTICES = 700
"""Beyond this, a search from each vertex in its own surroundings beats one with wide sets."""


@dataclass
class _Reduction:
    """The count is that of the queries, plus the correction, divided by `repeats`."""

    queries: list[tuple[int, int, int]]
    required: frozenset[int]
    correction: Counter[int] = field(default_factory=Counter)
    """By length."""
    corrected: Callable[[int, int, int], int] = lambda *_: 0
    """The derivative of the correction by an edge, given its tail, head and weight."""
    repeats: int = 1
    added_length: int = 1
    """The length of a path, less the number of inner vertices that the kernel sees."""


class _Digraph:
    """The graph with its long edges subdivided and its parallel arcs summed."""

    def __init__(self, problem: PathProblem) -> None:
        self.vertices = problem.vertices
        self.edges: list[tuple[int, int, int]] = []
        self.arcs: Counter[tuple[int, int]] = Counter()
        measured = problem.by_length or problem.max_length is not None
        for (tail, head), weight, length in zip(
            problem.edges, problem.weights, problem.lengths, strict=True
        ):
            if problem.max_length is None or length <= problem.max_length:
                inner = self.new_vertices(length - 1 if measured else 0)
                for u, v in pairwise([tail, *inner, head]):
                    self.edges.append((u, v, weight if u == tail else 1))
        for u, v, weight in self.edges:
            self.arcs[u, v] += weight
            if not problem.directed:
                self.arcs[v, u] += weight

    def new_vertices(self, number: int) -> range:
        self.vertices += number
        return range(self.vertices - number, self.vertices)

    def packed(self) -> tuple["array[int]", list[int]]:
        indices = {1: 0}
        triples = array("i")
        for (tail, head), weight in self.arcs.items():
            if weight:
                triples.extend((tail, head, indices.setdefault(weight, len(indices))))
        return triples, list(indices)


class Queries:
    """A problem as the kernel takes it, and the way back from its sums."""

    def __init__(self, problem: PathProblem) -> None:
        graph = _Digraph(problem)
        self._directed, self._edges = problem.directed, graph.edges
        self._by_length = problem.by_length
        self._longest = graph.vertices
        if problem.max_length is not None:
            self._longest = min(self._longest, problem.max_length)
        if problem.cycles:
            reduction = _cycles(problem, graph)
        elif problem.ends:
            reduction = _two_ends(problem, graph, *problem.ends)
        else:
            reduction = _all_pairs(problem, graph)
        self._reduction = reduction
        self.vertices, self.arcs = graph.vertices, graph.arcs
        self.required = sorted(reduction.required)
        self.number = len(reduction.queries)
        self.limit = max(0, self._longest - reduction.added_length)
        """The most inner vertices of a path."""
        self.search = Search(
            graph.vertices,
            *graph.packed(),
            self.required,
            reduction.queries,
            self.limit,
            problem.by_length,
        )

    def tally(self, found: list[int], states: int) -> Tally:
        reduction = self._reduction
        sums = Counter({k: n for k, n in reduction.correction.items() if k <= self._longest})
        sums.update(dict(enumerate(found, reduction.added_length)))
        lengths = range(self._longest + 1 if self._by_length else 0)
        by_length = [sums[length] // reduction.repeats for length in lengths]
        return Tally(sums.total() // reduction.repeats, {"states": states}, by_length=by_length)

    def through(self, derivatives: dict[tuple[int, int], int]) -> list[int]:
        """The count through each edge, from the kernel's. All must have length 1, and fit."""
        reduction = self._reduction
        corrects = any(length <= self._longest for length in reduction.correction)

        def of_edge(tail: int, head: int, weight: int) -> int:
            derivative = derivatives.get((tail, head), 0)
            derivative += 0 if self._directed else derivatives.get((head, tail), 0)
            derivative += reduction.corrected(tail, head, weight) if corrects else 0
            return weight * derivative // reduction.repeats

        return [of_edge(*edge) for edge in self._edges]


def _two_ends(problem: PathProblem, graph: _Digraph, source: int, target: int) -> _Reduction:
    """The kernel leaves out the path of one arc."""
    reduction = _Reduction([(source, target, 0)], problem.required - {source, target})
    if not reduction.required:
        reduction.correction[1] = graph.arcs[source, target]
        direct = {(source, target)} if problem.directed else {(source, target), (target, source)}
        reduction.corrected = lambda u, v, _: int((u, v) in direct)
    return reduction


def _all_pairs(problem: PathProblem, graph: _Digraph) -> _Reduction:
    """Every vertex leads to a new target, and paths start at any vertex or at a new source."""
    vertices = range(problem.vertices)
    source, target = graph.new_vertices(2)
    graph.arcs.update((vertex, target) for vertex in vertices)
    repeats = 1 if problem.directed else 2
    if problem.vertices > _MANY_VERTICES and not problem.required:
        queries = [(vertex, target, 0) for vertex in vertices]
        return _Reduction(queries, problem.required, repeats=repeats, added_length=0)
    graph.arcs.update((source, vertex) for vertex in vertices)
    lone_vertices = sum(problem.required <= {vertex} for vertex in vertices)
    correction = Counter({0: -lone_vertices})
    return _Reduction(
        [(source, target, 0)], problem.required, correction, repeats=repeats, added_length=-1
    )


def _cycles(problem: PathProblem, graph: _Digraph) -> _Reduction:
    """A cycle is a path from a root to itself: a required vertex, or else its lowest."""
    if problem.required:
        root = min(problem.required)
        reduction = _Reduction([(root, root, 0)], problem.required - {root})
    else:
        reduction = _Reduction([(v, v, v) for v in range(problem.vertices)], problem.required)
    if not problem.directed:
        # The kernel walks each cycle both ways, and also goes to and fro along a single edge.
        reduction.repeats = 2
        reduction.correction[2] = -sum(
            weight**2
            for u, v, weight in graph.edges
            if min(u, v) < problem.vertices and problem.required <= {u, v}
        )
        reduction.corrected = lambda u, v, weight: -2 * weight * (problem.required <= {u, v})
    return reduction
