"""The paths or cycles of a graph. Variable k says that edge k - 1 is used.

Idea: for a count under assumptions, an edge is ruled out by a weight of 0, and forced by a
required vertex in its middle.
"""

from collections.abc import Collection
from dataclasses import replace

from symcount.engines.paths import compiling, plan
from symcount.engines.solved import Race, Solved
from symcount.plan.spaces.choices import ChoiceSpace
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget
from symcount.support.numbers import Number


class PathSpace(ChoiceSpace):
    def __init__(self, routes: NumberedPaths, seconds: float) -> None:
        super().__init__(len(routes.edges), seconds)
        self._routes = routes

    def compile(self, race: Race, budget: Budget) -> Solved:
        return compiling.solve(self._routes, race, budget)

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        routes = self._routes
        forced = [literal - 1 for literal in literals if literal > 0]
        if forced and not routes.cycles and routes.ends is None:
            routes = _closed(routes)
        edges, weights = list(routes.edges), list(routes.weights)
        for middle, edge in enumerate(forced, routes.vertices):
            tail, head = edges[edge]
            edges[edge] = tail, middle
            edges.append((middle, head))
            weights.append(1)
        kept = [k for k in range(len(edges)) if -(k + 1) not in literals]
        middles = range(routes.vertices, routes.vertices + len(forced))
        rest = replace(
            routes,
            vertices=middles.stop,
            edges=[edges[k] for k in kept],
            weights=[weights[k] for k in kept],
            required=routes.required.union(middles),
            max_length=_longer(routes.max_length, len(forced)),
        )
        return plan.prepare(rest, None, budget).count(budget)


def _closed(routes: NumberedPaths) -> NumberedPaths:
    """Paths between all pairs as cycles through a new vertex, so that none ends mid-edge."""
    apex = routes.vertices
    spokes = [(apex, v) for v in range(apex)] + [(v, apex) for v in range(apex) if routes.directed]
    return replace(
        routes,
        vertices=apex + 1,
        edges=[*routes.edges, *spokes],
        weights=[*routes.weights, *[1] * len(spokes)],
        cycles=True,
        required=routes.required | {apex},
        max_length=_longer(routes.max_length, 2),
    )


def _longer(length: int | None, more: int) -> int | None:
    return None if length is None else length + more
