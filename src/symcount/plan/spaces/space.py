"""A weighted set of solutions, and what any one gets from being able to count its subsets.

Idea: counting is self-reducible. Split the solutions by some decision and weigh the sides. Taking
a side in proportion to its weight, again and again, gives an exact sample. Taking every side that
is not empty lists the solutions with no dead ends.
Source: Jerrum, Valiant and Vazirani, "Random Generation of Combinatorial Structures from a
Uniform Distribution".
"""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import Generic, TypeVar

from symcount.model.problem import Given
from symcount.model.vocabulary import Marginals
from symcount.support.limits import Budget
from symcount.support.numbers import Number, common_denominator

Solution = dict[int, int]
"""The value of each counted variable."""
State = TypeVar("State")

LISTED = 20
"""A listing is prepared as so many samples would be."""
_MOST_REMEMBERED = 5_000


class Space(ABC):
    """Answers questions on counted variables. The weights of its solutions must not add up to 0.

    Samples and listings also need weights that are not negative. A listing leaves out those of 0.
    """

    @abstractmethod
    def share(self, given: Given, budget: Budget) -> Fraction:
        """Of the count, that of the solutions which keep to the assumptions."""

    @abstractmethod
    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals: ...

    @abstractmethod
    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]: ...

    @abstractmethod
    def listing(self, budget: Budget) -> Iterator[Solution]: ...


class WeighedSpace(Space):
    """A space that can weigh its subsets outright, also where the whole weighs 0."""

    _total: Number | None = None

    @abstractmethod
    def weight(self, given: Given, budget: Budget) -> Number: ...

    def total(self, budget: Budget) -> Number:
        if self._total is None:
            self._total = self.weight({}, budget)
        return self._total

    def share(self, given: Given, budget: Budget) -> Fraction:
        return Fraction(self.weight(given, budget), self.total(budget))


class SplittingSpace(WeighedSpace, Generic[State]):
    """A state is a hashable record of the decisions so far."""

    def __init__(self, start: State) -> None:
        self._start = start
        self._remembered: dict[State, list[tuple[State, Number]]] = {}

    @abstractmethod
    def split(self, state: State, weight: Number, budget: Budget) -> list[tuple[State, Number]]:
        """The ways to go on, each with its weight. None at a solution."""

    @abstractmethod
    def solution(self, state: State) -> Solution: ...

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        return [self._sample(rng, budget) for _ in range(count)]

    def _sample(self, rng: Random, budget: Budget) -> Solution:
        state, weight = self._start, self.total(budget)
        while branches := self._branches(state, weight, budget):
            state, weight = branches[pick(rng, [weight for _, weight in branches])]
        return self.solution(state)

    def listing(self, budget: Budget) -> Iterator[Solution]:
        waiting = [(self._start, self.total(budget))]
        while waiting:
            state, weight = waiting.pop()
            if branches := self._branches(state, weight, budget):
                waiting += reversed(branches)
            else:
                yield self.solution(state)

    def _branches(self, state: State, weight: Number, budget: Budget) -> list[tuple[State, Number]]:
        budget.tick()
        if (branches := self._remembered.get(state)) is None:
            branches = [branch for branch in self.split(state, weight, budget) if branch[1]]
            if len(self._remembered) < _MOST_REMEMBERED:
                self._remembered[state] = branches
        return branches


def boolean_shares(true: Fraction) -> dict[int, Fraction]:
    return {0: 1 - true, 1: true}


def pick(rng: Random, weights: Sequence[Number]) -> int:
    """A position, with a chance in exact proportion to its weight."""
    scale = common_denominator(weights)
    sums = list(accumulate(int(weight * scale) for weight in weights))
    return bisect_right(sums, rng.randrange(sums[-1]))
