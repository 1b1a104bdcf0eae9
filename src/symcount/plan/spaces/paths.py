"""The paths or cycles of a graph. Variable k says that edge k - 1 is used.

Idea: for a count under assumptions, an edge is ruled out by a weight of 0, and forced by a
required vertex in its middle. Under limits that no engine compiles, samples and listings are those
of all paths within the other limit, less the ones that break these.
"""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil
from random import Random

from symcount.engines.paths import compiling, halves, plan
from symcount.engines.paths.extension import closed, extended, two_ended
from symcount.engines.paths.frontier_twins import TwinFinder, may_pay
from symcount.engines.paths.tracing import traced
from symcount.engines.solved import Race, Recount, Solved, plainly
from symcount.plan.spaces.choices import ChoiceSpace
from symcount.plan.spaces.space import Solution
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget, OutOfMemory
from symcount.support.numbers import Number

_FEW_EDGES = 8
"""Fewer are recounted about as fast as halves give all shares."""
_MOST_TRIES, _BATCH = 1000, 10_000


class PathSpace(ChoiceSpace):
    def __init__(self, routes: NumberedPaths, seconds: float) -> None:
        super().__init__(len(routes.edges), seconds)
        self._routes = two_ended(routes)

    def compile(self, race: Race, budget: Budget) -> Solved:
        if not compiling.within_reach(self._routes):
            raise Recount
        solved = compiling.solve(self._routes, race, budget)
        spokes = len(self._routes.edges) - len(self.variables)
        return solved.renamed([*plainly(len(self.variables)), *[()] * spokes]) if spokes else solved

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        if not (relaxed := self._relaxed(budget)):
            return super().samples(count, rng, budget)
        tries = ceil(relaxed.total(budget) / self.total(budget))
        found: list[Solution] = []
        while len(found) < count:
            batch = min(_BATCH, tries * (count - len(found)))
            found += self._sifted(relaxed.samples(batch, rng, budget))
        return found[:count]

    def listing(self, budget: Budget) -> Iterator[Solution]:
        relaxed = self._relaxed(budget)
        return self._sifted(relaxed.listing(budget)) if relaxed else super().listing(budget)

    def _relaxed(self, budget: Budget) -> "PathSpace | None":
        """With only limits that compile, if others are in the way and cut off little."""
        routes = self._routes
        if compiling.within_reach(routes) or min(routes.weights, default=0) < 0:
            return None
        wider = [replace(routes, min_length=0, costs=(), max_cost=None)]
        wider.append(replace(routes, min_length=0, max_length=None))
        for each in filter(compiling.within_reach, wider):
            space = PathSpace(each, self._seconds)
            if space.total(budget) <= _MOST_TRIES * self.total(budget):
                return space
        return None

    def _sifted(self, solutions: Iterable[Solution]) -> Iterator[Solution]:
        for solution in solutions:
            if self._routes.keeps_limits([variable - 1 for variable in solution]):
                yield {variable: 1 for variable in solution if variable in self.variables}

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
        if routes.stays or routes.min_length or routes.max_cost is not None:
            return None
        gradient = halves.shares(traced(routes), budget)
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
            routes = closed(routes)
        middles = {edge: middle for middle, edge in enumerate(forced, routes.vertices)}
        onward = [(middle, routes.edges[edge][1]) for edge, middle in middles.items()]
        routes = extended(routes, len(forced), onward, len(forced))
        rest = replace(
            routes,
            edges=[(a, middles.get(k, b)) for k, (a, b) in enumerate(routes.edges)],
            weights=[0 if -k in literals else w for k, w in enumerate(routes.weights, 1)],
        )
        return plan.prepare(rest, None, budget).count(budget)


def _orbits(routes: NumberedPaths) -> Sequence[Hashable]:
    """A key for each edge."""
    problem = traced(routes)
    if routes.max_cost is not None or not may_pay(problem):
        return range(len(routes.edges))
    classes = TwinFinder(problem).among(set(range(routes.vertices)).difference(routes.ends or ()))
    first = {vertex: members[0] for members in classes for vertex in members}
    return [
        (frozenset(first.get(vertex, vertex) for vertex in edge), edge[0] == edge[1], weight)
        for edge, weight in zip(routes.edges, routes.weights, strict=True)
    ]
