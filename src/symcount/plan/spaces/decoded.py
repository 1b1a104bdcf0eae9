"""The solutions of a problem whose variables are not the choices of the structure in it.

A solution of the structure is decoded as a whole. Assumptions go to the structure if it can state
them, as an order can state that one element precedes another, and else to the problem's networks.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from random import Random

from symcount.constraints.domain import Domain
from symcount.engines import registry
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.auxiliaries import Auxiliaries
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution, Space, WeighedSpace
from symcount.structures import Structure
from symcount.support.limits import Budget, metered

Decoder = Callable[[list[int]], Sequence[Solution]]
"""From the choices that a solution of the structure makes, numbered from 0, to the problem's
solutions that it stands for. They weigh the same. All may leave out the same variables of a CNF."""
Restrictor = Callable[[Given], Structure]
"""The structure with only the solutions that keep to some assumptions."""


class Decoded(Space):
    def __init__(
        self,
        problem: Problem,
        inner: WeighedSpace,
        decode: Decoder,
        restrict: Restrictor | None,
        planner: Replanner,
        seconds: float,
    ) -> None:
        """A count takes so many seconds."""
        self._problem, self._inner, self._planner = problem, inner, planner
        self._decode, self._restrict = decode, restrict
        self._networks = NetworkSpace(problem, planner, seconds)
        self._counted = set(problem.counted_variables())
        self._auxiliaries: Auxiliaries | None = None

    def share(self, given: Given, budget: Budget) -> Fraction:
        if not self._restrict:
            return self._networks.share(given, budget)
        count = registry.prepare(self._restrict(given), None, budget).count(budget)
        return Fraction(count, self._inner.total(budget))

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        if not self._restrict:
            return self._networks.marginals(variables, budget)
        found = {}
        for variable in variables:
            *values, last = self._problem.domain(variable)
            shares = {x: self.share({variable: Domain.only(x)}, budget) for x in values}
            found[variable] = shares | {last: 1 - sum(shares.values(), Fraction(0))}
        return found

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        drawn = self._inner.samples(count, rng, budget)
        found = [rng.choice(self._decoded(made)) for made in metered(drawn)]
        if found and (rest := self._rest(found[0])):
            rest.complete(found, rng, budget)
        return found

    def listing(self, budget: Budget) -> Iterator[Solution]:
        for made in self._inner.listing(budget):
            for values in self._decoded(made):
                rest = self._rest(values)
                yield from rest.completions(values, budget) if rest else [values]

    def _decoded(self, made: Solution) -> Sequence[Solution]:
        return self._decode([variable - 1 for variable in made])

    def _rest(self, values: Solution) -> Auxiliaries | None:
        """The variables that decoding leaves out, if any of them count."""
        if not (self._auxiliaries or values.keys() >= self._counted):
            self._auxiliaries = Auxiliaries(self._problem, set(values), self._planner)
        return self._auxiliaries
