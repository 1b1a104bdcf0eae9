"""The last resort for a question: count the problem again, under assumptions."""

from collections.abc import Collection, Set
from fractions import Fraction
from typing import Protocol

from symcount.constraints.domain import Domain
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.space import Solution, Space, SplittingSpace
from symcount.structures.network import Traced
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_State = tuple[Domain, ...]
"""What is left of the domain of each counted variable."""

MOST_SHARES = 1_000_000
"""For the values of one variable."""


class Replanner(Protocol):
    """What a plan needs of the rules, which stand above it."""

    def count(self, problem: Problem, budget: Budget) -> Number: ...

    def implied(self, problem: Problem, budget: Budget) -> Given:
        """The values that propagation leaves, for a problem that has solutions."""

    def simplified(self, problem: Problem, budget: Budget) -> Space:
        """Its parts after propagation, in none of which a structure is sought."""

    def traced(self, problem: Problem, variables: Set[int], digits: bool) -> Traced | None:
        """For a problem that has solutions. None if its networks would be too large."""


class Recounted(SplittingSpace[_State]):
    def __init__(self, problem: Problem, planner: Replanner) -> None:
        self._problem, self._planner = problem, planner
        self._variables = problem.counted_variables()
        self._signed = problem.signed
        super().__init__(tuple(map(problem.domain, self._variables)))

    def weight(self, given: Given, budget: Budget) -> Number:
        return self._planner.count(self._problem.restricted(given), budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        return {variable: self._shares(variable, budget) for variable in variables}

    def split(self, state: _State, weight: Number, budget: Budget) -> list[tuple[_State, Number]]:
        """In halves of one domain. What propagation settles needs no count."""
        given = dict(zip(self._variables, state, strict=True))
        implied = self._planner.implied(self._problem.restricted(given), budget)
        narrowed = {v: domain & implied.get(v, domain) for v, domain in given.items()}
        if narrowed != given:
            return [(tuple(narrowed.values()), weight)]
        for variable, domain in given.items():
            if domain.low < domain.high:
                lower, upper = (given | {variable: half} for half in domain.halves())
                below = self.weight(lower, budget)
                return [(tuple(lower.values()), below), (tuple(upper.values()), weight - below)]
        return []

    def solution(self, state: _State) -> Solution:
        return {v: domain.low for v, domain in zip(self._variables, state, strict=True)}

    def _shares(self, variable: int, budget: Budget) -> dict[int, Fraction]:
        """By halves, so that a wide domain with few values in use takes few counts."""
        total, shares = self.total(budget), {}
        waiting = [(self._problem.domain(variable), total)]
        while waiting:
            values, weight = waiting.pop()
            if values.low == values.high:
                shares[values.low] = Fraction(weight, total)
            elif weight or self._signed:
                lower, upper = values.halves()
                below = self.weight({variable: lower}, budget)
                waiting += [(upper, weight - below), (lower, below)]
            check_shares(len(shares), variable, self._problem)
        return shares


def check_shares(values: int, variable: int, problem: Problem) -> None:
    if values > MOST_SHARES:
        name = problem.names.get(variable, "a variable")
        raise LimitError(f"the marginals of {name} are over the limit of {MOST_SHARES:,} values")
