"""The solutions of a problem, from those of the structure that was recognised in it.

Each choice of the structure gives a variable a value. A variable with two values may have a choice
for only one of them. Variables with no choice are auxiliaries of an encoding that count all the
same: once the others are settled, they fall into small parts.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from random import Random

from symcount.constraints.domain import EMPTY, ONE, ZERO, Domain
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.recounted import Recounted, Replanner
from symcount.plan.spaces.space import Solution, Space
from symcount.support.limits import Budget


class Lifted(Space):
    def __init__(
        self,
        problem: Problem,
        inner: Space,
        choices: Sequence[tuple[int, int]],
        planner: Replanner,
    ) -> None:
        self._problem, self._inner, self._planner = problem, inner, planner
        self._recounted = Recounted(problem, planner)
        self._choices: dict[int, dict[int, int]] = defaultdict(dict)
        """By variable and value."""
        for choice, (variable, value) in enumerate(choices, 1):
            if value in problem.domain(variable):
                self._choices[variable][value] = choice
        self._choices = dict(self._choices)
        self._complete = self._choices.keys() >= set(problem.counted_variables())

    def share(self, given: Given, budget: Budget) -> Fraction:
        if not given.keys() <= self._choices.keys():
            return self._recounted.share(given, budget)
        inner = {}
        for variable, allowed in given.items():
            choices = self._choices[variable]
            needed = any(value not in allowed for value in self._unchosen(variable))
            for value, choice in choices.items():
                if value not in allowed or needed:
                    inner[choice] = ONE if value in allowed else EMPTY if needed else ZERO
        return self._inner.share(inner, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        known = {v: self._choices[v] for v in variables if v in self._choices}
        inner = self._inner.marginals([c for each in known.values() for c in each.values()], budget)
        found = self._recounted.marginals([v for v in variables if v not in known], budget)
        for variable, choices in known.items():
            shares = {value: inner[choice][1] for value, choice in choices.items()}
            rest = dict.fromkeys(self._unchosen(variable), 1 - sum(shares.values(), Fraction(0)))
            found[variable] = shares | rest
        return found

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        found = list(map(self._values, self._inner.samples(count, rng, budget)))
        if self._complete:
            return found
        return [self._rest(values, budget).samples(1, rng, budget)[0] for values in found]

    def listing(self, budget: Budget) -> Iterator[Solution]:
        for values in map(self._values, self._inner.listing(budget)):
            yield from [values] if self._complete else self._rest(values, budget).listing(budget)

    def _unchosen(self, variable: int) -> Domain:
        """The value that it has if none of its choices is made, if there is such a value."""
        return self._problem.domain(variable) - Domain.of(self._choices[variable])

    def _values(self, made: Solution) -> Solution:
        values = {}
        for variable, choices in self._choices.items():
            chosen = [value for value, choice in choices.items() if choice in made]
            values[variable] = chosen[0] if chosen else self._unchosen(variable).low
        return values

    def _rest(self, values: Solution, budget: Budget) -> Space:
        given = {variable: Domain.only(value) for variable, value in values.items()}
        return self._planner.simplified(self._problem.restricted(given), budget)
