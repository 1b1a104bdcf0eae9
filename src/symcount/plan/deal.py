"""Groups under one AllDifferent, each of which is dealt a hand of the values that are left."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from math import comb
from random import Random
from typing import NamedTuple

from symcount.constraints.domain import Domain
from symcount.constraints.terms import Term
from symcount.model.problem import Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.changes import Change
from symcount.plan.node import Node
from symcount.plan.spaces.recounted import Replanner, check_shares
from symcount.plan.spaces.space import Solution
from symcount.support.limits import Budget, metered
from symcount.support.numbers import product


class Hand(NamedTuple):
    terms: tuple[Term, ...]
    """The group's terms of the AllDifferent. They have one domain, scale and offset."""
    variables: Sequence[int]
    """Those of the terms, and others that always equal one of them."""
    values: Domain
    """Of each term. They hold those of all terms that have their values before this hand."""


class Deal(Change):
    """The inner node has each group on the first values of its domain. `rest` goes first."""

    def __init__(
        self,
        problem: Problem,
        rest: Sequence[Term],
        hands: Sequence[Hand],
        inner: Node,
        planner: Replanner,
    ) -> None:
        super().__init__(problem, inner, planner)
        self._rest, self._hands = rest, hands
        self._dealt = {variable for hand in hands for variable in hand.variables}
        self._left: list[int] = []
        """For each hand, the number of values that it is drawn from."""
        self._ways: list[int] = []
        taken = len(rest)
        for hand in hands:
            self._left.append(max(0, hand.values.size - taken))
            self._ways.append(comb(self._left[-1], len(hand.terms)))
            taken += len(hand.terms)
        self.factor = product(self._ways)

    def _maps(self, variable: int) -> bool:
        return variable not in self._dealt

    def _restored(self, inner: Solution) -> Solution:
        return self._after(inner, 0)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        """A variable with a hand of its own has each value that is left with the same chance."""
        single = {hand.terms[0].variable for hand in self._hands if len(hand.terms) == 1}
        single.intersection_update(variables)
        found = super().marginals([v for v in variables if v not in single], budget)
        if not single:
            return found
        taken: dict[int, Fraction] = defaultdict(Fraction)
        before = self._inner.marginals([term.variable for term in self._rest], budget)
        for term in self._rest:
            for value, share in before[term.variable].items():
                taken[term.at(value)] += share
        for hand, left in zip(self._hands, self._left, strict=True):
            term = hand.terms[0]
            check_shares(hand.values.size, term.variable, self._problem)
            values = metered(self._problem.domain(term.variable))
            shares = {value: (1 - taken[term.at(value)]) / left for value in values}
            for value, share in shares.items():
                taken[term.at(value)] += len(hand.terms) * share
            if term.variable in single:
                found[term.variable] = shares
        return found

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        inner = metered(self._inner.samples(count, rng, budget))
        return [self._after(each, rng.randrange(int(self.factor))) for each in inner]

    def listing(self, budget: Budget) -> Iterator[Solution]:
        for inner in self._inner.listing(budget):
            yield from (self._after(inner, deal) for deal in range(int(self.factor)))

    def _after(self, inner: Solution, deal: int) -> Solution:
        """The solution that the deal of this number makes of an inner one."""
        values = dict(inner)
        taken = Domain.of(term.value(inner) for term in self._rest)
        for hand, ways in metered(zip(self._hands, self._ways, strict=True)):
            deal, number = divmod(deal, ways)
            variable, scale, offset = term = hand.terms[0]
            domain = self._problem.domain(variable)
            left = domain - taken.preimage(scale, offset)
            drawn = [left.nth(rank) for rank in _subset(number, len(hand.terms), left.size)]
            stands_for = dict(zip(islice(domain, len(drawn)), drawn, strict=True))
            values |= {v: stands_for[inner[v]] for v in hand.variables if v in inner}
            taken |= Domain.of(map(term.at, drawn))
        return {v: value for v, value in values.items() if self._problem.counted[v]}


def _subset(number: int, size: int, below: int) -> list[int]:
    """The subset of this number in the combinatorial number system, rising.

    >>> [_subset(number, 2, 3) for number in range(3)]
    [[0, 1], [0, 2], [1, 2]]
    """
    members = []
    for k in range(size, 0, -1):
        low = k - 1
        while low + 1 < below:
            middle = (low + below) // 2
            low, below = (middle, below) if comb(middle, k) <= number else (low, middle)
        members.append(below := low)
        number -= comb(low, k)
    return members[::-1]
