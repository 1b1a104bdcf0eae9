"""Independent parts. The counted variables that are in none of them are free."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import product
from math import prod
from random import Random
from typing import NamedTuple

from symcount.constraints.domain import INTEGERS, Domain
from symcount.model.passes import free_weight
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.node import Node
from symcount.plan.spaces.recounted import check_shares
from symcount.plan.spaces.space import Solution, pick
from symcount.support.limits import Budget, metered
from symcount.support.odometer import odometer


class Component(NamedTuple):
    node: Node
    variables: Sequence[int]
    """At v - 1, the number that its variable v has in the whole."""


class Product(Node):
    def __init__(self, problem: Problem, parts: Sequence[Component]) -> None:
        self._problem, self._parts = problem, parts
        free = free_weight(problem, [variables for _, variables in parts])
        super().__init__(free, [node for node, _ in parts])

    def share(self, given: Given, budget: Budget) -> Fraction:
        free, by_part = self._shared_out(given)
        weigh = self._problem.total_weight
        shares = [Fraction(weigh(v, given[v]), weigh(v, INTEGERS)) for v in free]
        for k, variables in by_part.items():
            inner = {own: given[variable] for own, variable in variables.items()}
            shares.append(self._parts[k].node.share(inner, budget))
        return prod(shares, start=Fraction(1))

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        free, by_part = self._shared_out(variables)
        found = {variable: self._free_shares(variable) for variable in metered(free)}
        for k, wanted in metered(by_part.items()):
            inner = self._parts[k].node.marginals(wanted.keys(), budget)
            found.update({variable: inner[own] for own, variable in wanted.items()})
        return found

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        """Parts that are alike are one node, which draws for all of them at once."""
        found = [
            {v: self._draw(v, rng) for v in metered(self._free)} for _ in metered(range(count))
        ]
        copies = defaultdict(list)
        for node, variables in self._parts:
            copies[node].append(variables)
        for node, each in copies.items():
            drawn = iter(node.samples(count * len(each), rng, budget))
            for values, variables in metered(product(found, each)):
                values |= _renamed(next(drawn), variables)
        return found

    def listing(self, budget: Budget) -> Iterator[Solution]:
        starts: list[Callable[[], Iterator[Solution]]] = [
            *(partial(_listing, part, budget) for part in self._parts),
            *(partial(self._free_listing, variable) for variable in self._free),
        ]
        for each in odometer(starts):
            yield {variable: value for part in each for variable, value in part.items()}

    @cached_property
    def _homes(self) -> dict[int, tuple[int, int]]:
        """For each variable of a part: that part's place, and the variable's number there."""
        return {
            variable: (k, own)
            for k, part in enumerate(metered(self._parts))
            for own, variable in enumerate(part.variables, 1)
        }

    @cached_property
    def _free(self) -> list[int]:
        return [v for v in self._problem.counted_variables() if v not in self._homes]

    def _shared_out(
        self, variables: Collection[int]
    ) -> tuple[list[int], dict[int, dict[int, int]]]:
        """The free ones, and for each part those that it has, by their numbers there."""
        by_part: dict[int, dict[int, int]] = defaultdict(dict)
        for variable in metered(variables):
            if home := self._homes.get(variable):
                by_part[home[0]][home[1]] = variable
        return [v for v in metered(variables) if v not in self._homes], by_part

    def _free_shares(self, variable: int) -> dict[int, Fraction]:
        problem, domain = self._problem, self._problem.domain(variable)
        check_shares(domain.size, variable, problem)
        total = problem.total_weight(variable, domain)
        return {value: Fraction(problem.weight(variable, value), total) for value in domain}

    def _draw(self, variable: int, rng: Random) -> int:
        domain, weights = self._problem.domain(variable), self._problem.weights.get(variable)
        if weights:
            listed = [value for value in weights if value in domain]
            domain -= Domain.of(listed)
            place = pick(rng, [*(weights[value] for value in listed), domain.size])
            if place < len(listed):
                return listed[place]
        return domain.nth(rng.randrange(domain.size))

    def _free_listing(self, variable: int) -> Iterator[Solution]:
        values = self._problem.domain(variable)
        return ({variable: value} for value in values if self._problem.weight(variable, value))


def _listing(part: Component, budget: Budget) -> Iterator[Solution]:
    return (_renamed(solution, part.variables) for solution in part.node.listing(budget))


def _renamed(solution: Solution, variables: Sequence[int]) -> Solution:
    return {variables[own - 1]: value for own, value in solution.items()}
