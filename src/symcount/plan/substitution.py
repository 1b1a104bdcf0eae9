"""Variables that were eliminated in favour of a view of another one, or of a constant."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from random import Random

from symcount.constraints.domain import INTEGERS, Domain
from symcount.constraints.terms import Term
from symcount.model.passes import Substituted
from symcount.model.problem import COUNTED, Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.node import Node
from symcount.plan.spaces.space import Solution
from symcount.support.limits import Budget, metered


class Substitution(Node):
    def __init__(self, problem: Problem, step: Substituted, inner: Node) -> None:
        super().__init__(step.factor, [inner])
        self._roles, self._views, self._inner = problem.roles, step.views, inner

    def share(self, given: Given, budget: Budget) -> Fraction:
        inner: dict[int, Domain] = {}
        for variable, values in given.items():
            kept, allowed = self._view(variable).within(values)
            inner[kept] = inner.get(kept, INTEGERS) & allowed
        return self._inner.share(inner, budget) if 0 in inner.pop(0, INTEGERS) else Fraction(0)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        views = {variable: self._view(variable) for variable in metered(variables)}
        inner = self._inner.marginals({view.variable for view in views.values()} - {0}, budget)
        inner = {0: {0: Fraction(1)}, **inner}
        return {
            variable: {view.at(value): share for value, share in inner[view.variable].items()}
            for variable, view in metered(views.items())
        }

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        return list(map(self._completed, metered(self._inner.samples(count, rng, budget))))

    def listing(self, budget: Budget) -> Iterator[Solution]:
        return map(self._completed, self._inner.listing(budget))

    def _view(self, variable: int) -> Term:
        return self._views.get(variable) or Term(variable)

    def _completed(self, inner: Solution) -> Solution:
        values = {v: value for v, value in inner.items() if self._roles[v] == COUNTED}
        for variable, view in self._views.items():
            if self._roles[variable] == COUNTED:
                values[variable] = view.at(inner[view.variable] if view.variable else 0)
        return values
