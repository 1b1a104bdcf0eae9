"""Vertices on the frontier of a sweep that the rest of the graph cannot tell apart.

Idea: two vertices are twins if they have the same neighbours, leaving each other aside. Only the
vertices not yet taken count, so a sweep through overlapping cliques meets far more twins than the
whole graph has. Vertices at a weighted, long or parallel edge take no part.

Cost: two operations on bit sets for each vertex of each frontier.

>>> edges = [(0, 1), (0, 2), (1, 3), (2, 3), (2, 4)]
>>> list(TwinFinder(PathProblem(5, edges, [1] * 5, [1] * 5)).along([4, 0, 1, 2, 3]))
[[], [[1, 2]], [[2, 3]], [], []]
"""

from collections import defaultdict
from collections.abc import Iterator, Set

from symcount.engines.paths.problem import PathProblem

_MOST_EDGES = 50_000


def may_pay(problem: PathProblem) -> bool:
    """Graphs as sparse as a square grid have too few twins to be worth the search."""
    return not problem.directed and 2 * problem.vertices < len(problem.edges) < _MOST_EDGES


def may_merge(problem: PathProblem) -> bool:
    """A sweep for questions must tell twins apart."""
    return may_pay(problem) and not problem.origins


class TwinFinder:
    """For undirected problems."""

    def __init__(self, problem: PathProblem) -> None:
        self._required = problem.required
        self._neighbours: list[set[int]] = [set() for _ in range(problem.vertices)]
        self._special: set[int] = set()
        for (a, b), weight, length in zip(
            problem.edges, problem.weights, problem.lengths, strict=True
        ):
            if weight != 1 or length != 1 or b in self._neighbours[a]:
                self._special |= {a, b}
            self._neighbours[a].add(b)
            self._neighbours[b].add(a)
        self._masks = [sum(1 << other for other in others) for others in self._neighbours]

    def along(self, order: list[int]) -> Iterator[list[list[int]]]:
        """After each vertex, the classes of two or more twins on the frontier."""
        later = (1 << len(self._masks)) - 1
        frontier: set[int] = set()
        for vertex in order:
            later ^= 1 << vertex
            frontier.discard(vertex)
            frontier.update(v for v in self._neighbours[vertex] if later >> v & 1)
            yield self.among(frontier, later)

    def among(self, vertices: Set[int], seen: int = -1) -> list[list[int]]:
        """The classes of two or more twins, if only the neighbours in a bit set are seen."""
        # No vertex has both a twin that it touches and one that it does not.
        classes = defaultdict(list)
        for v in sorted(vertices - self._special):
            around, required = self._masks[v] & seen, v in self._required
            classes[around, required].append(v)
            classes[around | 1 << v, required].append(v)
        return [members for members in classes.values() if len(members) > 1]
