"""The symmetries of an exact cover, as permutations of its options.

Idea: they are the automorphisms of a coloured graph of options and items. The library bliss finds
generators, and each is checked here. Any subgroup serves, so the search may be cut short.

Source: Junttila and Kaski's bliss, through the package pybliss.

>>> path = CoverProblem(3, 3, [[0, 1], [1, 2], [0], [2]], weights=[1, 1, 5, 5])
>>> generators(path, Budget())
[[1, 0, 3, 2]]
"""

from collections.abc import Hashable, Sequence
from importlib.util import find_spec
from itertools import count
from typing import Any, NamedTuple

from symcount.engines.cover.problem import CoverProblem
from symcount.support.limits import Budget, metered

Permutation = Sequence[int]

_ROUNDS_OF_REFINEMENT = 3
_MOST_NODES = 2000
_MOST_GENERATORS = 64


class Graph(NamedTuple):
    """The options come first, then the items, and then a vertex for each colour of each item."""

    kinds: list[int]
    neighbours: list[list[int]]

    def has_automorphism(self, image: Permutation) -> bool:
        """An edge that moves is seen from an end that moves."""
        return sorted(image) == list(range(len(self.kinds))) and all(
            self.kinds[old] == self.kinds[new]
            and set(map(image.__getitem__, self.neighbours[old])) == set(self.neighbours[new])
            for old, new in metered(enumerate(image))
            if old != new
        )


def generators(problem: CoverProblem, budget: Budget) -> list[Permutation]:
    """Each maps covers to covers of the same weight. There are none without the library."""
    graph, options = graph_of(problem), len(problem.options)
    if _tells_apart(graph, range(options, options + problem.primary)) or not find_spec("pybliss"):
        return []
    return [image[:options] for image in _by_bliss(graph, budget) if graph.has_automorphism(image)]


def graph_of(problem: CoverProblem) -> Graph:
    first_item = len(problem.options)
    labels: list[Hashable] = [*problem.weights, *["primary"] * problem.primary]
    labels += ["secondary"] * (problem.items - problem.primary)
    shades: dict[tuple[int, int], int] = {}
    for (_, item), colour in problem.colours.items():
        shades.setdefault((item, colour), len(labels) + len(shades))
    labels += ["colour"] * len(shades)
    edges = [(first_item + item, shade) for (item, _), shade in shades.items()]
    for number, option in enumerate(metered(problem.options)):
        for item in option:
            shade = shades[item, c] if (c := problem.colours.get((number, item))) else None
            edges.append((number, shade or first_item + item))
    neighbours: list[list[int]] = [[] for _ in labels]
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    kinds: dict[Hashable, int] = {}
    return Graph([kinds.setdefault(label, len(kinds)) for label in labels], neighbours)


def _tells_apart(graph: Graph, vertices: range) -> bool:
    """Whether colour refinement soon shows that these are all fixed. That spares the import."""
    kinds = graph.kinds
    for _ in range(_ROUNDS_OF_REFINEMENT):
        kinds = [
            hash((kind, *sorted(map(kinds.__getitem__, around))))
            for kind, around in zip(kinds, graph.neighbours, strict=True)
        ]
    return len({kinds[vertex] for vertex in vertices}) == len(vertices)


def _by_bliss(graph: Graph, budget: Budget) -> list[Permutation]:
    import pybliss

    theirs = pybliss.Graph(0)
    for vertex, (kind, around) in enumerate(zip(*graph, strict=True)):
        theirs.add_vertex(kind)
        for other in around:
            if other < vertex:
                theirs.add_edge(other, vertex)
    found: list[Permutation] = []
    nodes = count()

    def report(_: int, image: Any) -> None:
        found.append(image.tolist())

    def enough() -> bool:
        late = budget.timeout is not None and budget.elapsed() > budget.timeout
        return late or next(nodes) > _MOST_NODES or len(found) >= _MOST_GENERATORS

    theirs.find_automorphisms(pybliss.Stats(), report, enough)
    budget.tick()
    return found
