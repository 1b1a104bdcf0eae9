"""Boolean variables as conditions on the integers that they encode."""

from collections.abc import Collection, Mapping
from fractions import Fraction

from symcount.constraints.domain import BOOLEAN, INTEGERS
from symcount.constraints.terms import Condition
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.changes import Change
from symcount.plan.node import Node
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution, boolean_shares
from symcount.support.limits import Budget, metered


class Decoding(Change):
    """A variable without a condition is the same in the inner problem."""

    def __init__(
        self, problem: Problem, conditions: Mapping[int, Condition], inner: Node, planner: Replanner
    ) -> None:
        super().__init__(problem, inner, planner)
        self._conditions = {
            variable: conditions.get(variable) or Condition.of_literal(variable)
            for variable in problem.counted_variables()
        }

    def _maps(self, variable: int) -> bool:
        return variable in self._conditions

    def _inner_share(self, given: Given, budget: Budget) -> Fraction:
        inner = {self._conditions[variable].variable: INTEGERS for variable in given}
        for variable, allowed in given.items():
            integer, values = self._conditions[variable]
            for truth in BOOLEAN - allowed:
                inner[integer] &= ~values if truth else values
        return self._inner.share(inner, budget) if all(inner.values()) else Fraction(0)

    def _inner_marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        conditions = {variable: self._conditions[variable] for variable in variables}
        inner = self._inner.marginals({each.variable for each in conditions.values()}, budget)
        return {
            variable: boolean_shares(
                sum((share for x, share in inner[integer].items() if x in values), Fraction(0))
            )
            for variable, (integer, values) in metered(conditions.items())
        }

    def _restored(self, inner: Solution) -> Solution:
        return {variable: int(each.holds(inner)) for variable, each in self._conditions.items()}
