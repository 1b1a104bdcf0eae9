"""Merges parallel edges and contracts chains, for as long as either applies.

Idea: parallel edges of one length act as one edge with the sum of their weights. Where a vertex
can only be passed through, and in one way, its two edges act as one with the product of their
weights and the sum of their lengths. The cycles that vanish on the way are counted apart.

Cost: linear.

>>> diamond = PathProblem(4, [(0, 1), (1, 3), (0, 2), (2, 3)], [2, 3, 1, 1], [1] * 4, ends=(0, 3))
>>> contracted(diamond)[1].weights
[7]
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import restricted
from symcount.engines.paths.tallies import Terms

_Edges = dict[tuple[int, int], int]
"""The weights of the edges at one vertex, by their other vertex and their length."""


def contracted(problem: PathProblem, spared: Iterable[int] = ()) -> tuple[Terms, PathProblem]:
    """Cycles that are counted already, and the problem of the rest. Spared vertices stay."""
    graph = _Graph(problem)
    if problem.ends or problem.cycles:
        kept = problem.required.union(problem.ends or (), spared)
        waiting = list(range(problem.vertices))
        while waiting:
            if (vertex := waiting.pop()) not in kept:
                waiting += graph.bypass(vertex)
    return graph.cycles, graph.as_problem()


class _Graph:
    def __init__(self, problem: PathProblem) -> None:
        self._problem = problem
        self._out: list[_Edges] = [{} for _ in range(problem.vertices)]
        self._in: list[_Edges] = [{} for _ in self._out] if problem.directed else self._out
        self.cycles: dict[int, int] = defaultdict(int)
        for edge, length, w in zip(problem.edges, problem.lengths, problem.weights, strict=True):
            self._add(*edge, length, w)

    def bypass(self, vertex: int) -> list[int]:
        """Removes the vertex if there is just one way through it, and returns its neighbours."""
        entering, leaving = self._in[vertex], self._out[vertex]
        if self._problem.directed and len(entering) == len(leaving) == 1:
            first, second = *entering.items(), *leaving.items()
        elif not self._problem.directed and len(leaving) == 2:
            first, second = leaving.items()
        else:
            return []
        ((tail, before), weight), ((head, after), factor) = first, second
        del self._out[tail][vertex, before], self._in[head][vertex, after]
        entering.clear()
        leaving.clear()
        if tail == head:
            self._close({tail}, before + after, weight * factor)
        elif self._problem.admits(before + after):
            self._add(tail, head, before + after, weight * factor)
        return [tail, head]

    def as_problem(self) -> PathProblem:
        rows = [
            ((tail, head), weight, length)
            for tail, leaving in enumerate(self._out)
            for (head, length), weight in leaving.items()
            if weight and (self._problem.directed or tail < head)
        ]
        edges, weights, lengths = zip(*rows, strict=True) if rows else ((), (), ())
        whole = replace(self._problem, edges=edges, weights=weights, lengths=lengths)
        return restricted(whole, range(len(rows)))

    def _add(self, tail: int, head: int, length: int, weight: int) -> None:
        length = length if self._problem.graded else 1
        parallel = self._out[tail].get((head, length), 0)
        if parallel and not self._problem.directed:
            self._close({tail, head}, 2 * length, parallel * weight)
        self._out[tail][head, length] = self._in[head][tail, length] = parallel + weight

    def _close(self, visited: set[int], length: int, weight: int) -> None:
        problem = self._problem
        if problem.cycles and problem.required <= visited and problem.admits(length):
            self.cycles[length] += weight
