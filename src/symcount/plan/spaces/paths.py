"""The paths or cycles of a graph. Variable k says that edge k - 1 is used.

Idea: for a count under assumptions, an edge is ruled out by a weight of 0, and forced by a
required vertex in its middle.
"""

from collections.abc import Collection, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from symcount.engines.paths import compiling, halves, plan
from symcount.engines.paths.frontier_twins import TwinFinder, may_pay
from symcount.engines.solved import Race, Solved
from symcount.plan.spaces.choices import ChoiceSpace
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget, OutOfMemory
from symcount.support.numbers import Number

_FEW_EDGES = 8
"""Fewer are recounted about as fast as halves give all shares."""


class PathSpace(ChoiceSpace):
    def __init__(self, routes: NumberedPaths, seconds: float) -> None:
        super().__init__(len(routes.edges), seconds)
        self._routes = routes

    def compile(self, race: Race, budget: Budget) -> Solved:
        return compiling.solve(self._routes, race, budget)

    def shares(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction]:
        """Edges that an exchange of twins maps to each other have one share."""
        orbits = _orbits(self._routes)
        delegates = {orbits[variable - 1]: variable for variable in variables}
        shares = self._by_halves(delegates.values(), budget) or super().shares(
            delegates.values(), budget
        )
        return {variable: shares[delegates[orbits[variable - 1]]] for variable in variables}

    def _by_halves(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction] | None:
        """None where counts or a compilation are quicker. Halves only compete under a limit."""
        routes = self._routes
        if routes.max_length is None or len(variables) < _FEW_EDGES or self._solved:
            return None
        if routes.ends and routes.ends[0] == routes.ends[1]:
            return None
        gradient = halves.shares(compiling.traced(routes), budget)
        recounting = len(variables) * self._seconds * budget.threads
        if not gradient or gradient.cost >= recounting:
            return None
        if not self.solved(len(variables) * gradient.cost / recounting, budget):
            with suppress(OutOfMemory):
                shares = gradient.find(budget)
                return {variable: shares.get(variable - 1, Fraction(0)) for variable in variables}
        return None

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        routes = self._routes
        forced = [literal - 1 for literal in literals if literal > 0]
        if len(forced) == 1:  # A required vertex would rule out some of the fastest engines.
            others = {literal for literal in literals if literal < 0}
            either = self.weight_with(others, budget) if others else self.total(budget)
            return either - self.weight_with(others | {-forced[0] - 1}, budget)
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


def _orbits(routes: NumberedPaths) -> Sequence[Hashable]:
    """A key for each edge."""
    problem = compiling.traced(routes)
    if not may_pay(problem):
        return range(len(routes.edges))
    classes = TwinFinder(problem).among(set(range(routes.vertices)).difference(routes.ends or ()))
    first = {vertex: members[0] for members in classes for vertex in members}
    return [
        (frozenset(first.get(vertex, vertex) for vertex in edge), edge[0] == edge[1], weight)
        for edge, weight in zip(routes.edges, routes.weights, strict=True)
    ]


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
