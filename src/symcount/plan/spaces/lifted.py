"""The solutions of a problem, from those of the structure that was recognised in it.

Each choice of the structure gives a variable a value. A variable with two values may have a choice
for only one of them. What the structure cannot tell, the problem's networks do.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from random import Random

from symcount.constraints.domain import EMPTY, ONE, ZERO, Domain
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.auxiliaries import Auxiliaries, Group
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution, Space
from symcount.plan.spaces.structures import space_of
from symcount.structures import Cover, NumberedLabelling, Structure
from symcount.support.limits import Budget, metered


class Lifted(Space):
    def __init__(
        self,
        problem: Problem,
        structure: Structure,
        choices: Sequence[tuple[int, int]],
        planner: Replanner,
        seconds: float,
    ) -> None:
        self._problem, self._structure, self._planner = problem, structure, planner
        self._inner = space_of(structure, seconds)
        self._networks = NetworkSpace(problem, planner, seconds)
        self._choices: dict[int, dict[int, int]] = defaultdict(dict)
        """By variable and value."""
        for choice, (variable, value) in enumerate(choices, 1):
            if value in problem.domain(variable):
                self._choices[variable][value] = choice
        self._choices = dict(self._choices)
        self._meanings = {c: (v, x) for v, own in self._choices.items() for x, c in own.items()}
        self._complete = self._choices.keys() >= set(problem.counted_variables())

    def share(self, given: Given, budget: Budget) -> Fraction:
        if not given.keys() <= self._choices.keys():
            return self._networks.share(given, budget)
        inner = {}
        for variable, allowed in given.items():
            choices = self._choices[variable]
            needed = any(value not in allowed for value in self._unchosen(variable))
            for value, choice in choices.items():
                if value not in allowed or needed:
                    inner[choice] = ONE if value in allowed else EMPTY if needed else ZERO
        return self._inner.share(inner, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        others = [variable for variable in variables if variable not in self._choices]
        if others and self._auxiliaries:
            found = self._of_choices(self._choices, budget)
            found |= self._auxiliaries.marginals(others, found, self._groups(), budget)
        else:
            found = self._of_choices(self._choices.keys() & variables, budget)
        found |= self._networks.marginals([v for v in others if v not in found], budget)
        return {variable: found[variable] for variable in variables}

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        if not (self._complete or self._auxiliaries):
            return self._networks.samples(count, rng, budget)
        found = list(map(self._values, metered(self._inner.samples(count, rng, budget))))
        if self._auxiliaries:
            self._auxiliaries.complete(found, rng, budget)
        return found

    def listing(self, budget: Budget) -> Iterator[Solution]:
        if not (self._complete or self._auxiliaries):
            return self._networks.listing(budget)
        found = map(self._values, self._inner.listing(budget))
        if rest := self._auxiliaries:
            return (each for values in found for each in rest.completions(values, budget))
        return found

    @cached_property
    def _auxiliaries(self) -> Auxiliaries | None:
        if self._complete or not self._problem.is_cnf or self._problem.signed:
            return None
        return Auxiliaries(self._problem, self._choices.keys(), self._planner)

    def _groups(self) -> Iterator[Group]:
        if isinstance(self._structure, Cover):
            for options in self._structure.options_by_item():
                yield dict(self._meanings[k + 1] for k in options)
        elif isinstance(self._structure, NumberedLabelling):
            labels = self._structure.labels
            choices = range(1, self._structure.size * labels + 1)
            rows = [choices[first : first + labels] for first in range(0, len(choices), labels)]
            for line in *rows, *(choices[label::labels] for label in range(labels)):
                yield dict(filter(None, map(self._meanings.get, line)))

    def _of_choices(self, variables: Collection[int], budget: Budget) -> Marginals:
        wanted = [choice for variable in variables for choice in self._choices[variable].values()]
        inner, found = self._inner.marginals(wanted, budget), {}
        for variable in metered(variables):
            shares = {value: inner[choice][1] for value, choice in self._choices[variable].items()}
            rest = dict.fromkeys(self._unchosen(variable), 1 - sum(shares.values(), Fraction(0)))
            found[variable] = shares | rest
        return found

    def _unchosen(self, variable: int) -> Domain:
        """The value that it has if none of its choices is made, if there is such a value."""
        return self._problem.domain(variable) - Domain.of(self._choices[variable])

    @cached_property
    def _defaults(self) -> Solution:
        return {v: rest.low for v in metered(self._choices) if (rest := self._unchosen(v))}

    def _values(self, made: Solution) -> Solution:
        return self._defaults | dict(filter(None, map(self._meanings.get, made)))
