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

from symcount.constraints.domain import BOOLEAN
from symcount.model.problem import Given
from symcount.model.vocabulary import Marginals
from symcount.support.limits import Budget
from symcount.support.numbers import Number, common_denominator

Solution = dict[int, int]
"""The value of each counted variable."""
State = TypeVar("State")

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
    def sample(self, rng: Random, budget: Budget) -> Solution: ...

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

    def sample(self, rng: Random, budget: Budget) -> Solution:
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


Decided = frozenset[int]
Branch = tuple[Decided, Number]


class ChoiceSpace(SplittingSpace[Decided]):
    """The solutions of a structure, with a Boolean variable for each of its choices.

    A state is a set of literals. At a solution, the choices that are not decided are not made.
    """

    def __init__(self, choices: int) -> None:
        super().__init__(frozenset())
        self.variables = range(1, choices + 1)

    @abstractmethod
    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        """Of the solutions that have these literals, no two of which are opposite."""

    def weights_through(self, choices: Collection[int], budget: Budget) -> dict[int, Number]:
        """For each of these choices, the weight of the solutions that make it."""
        return {choice: self.weight_with([choice], budget) for choice in choices}

    def weight(self, given: Given, budget: Budget) -> Number:
        literals = {-v if value else v for v in given for value in BOOLEAN - given[v]}
        return 0 if any(-x in literals for x in literals) else self.weight_with(literals, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        through, total = self.weights_through(variables, budget), self.total(budget)
        return {v: boolean_shares(Fraction(through[v], total)) for v in variables}

    def split(self, state: Decided, weight: Number, budget: Budget) -> list[Branch]:
        for choice in self.variables:
            if choice not in state and -choice not in state:
                without = self.weight_with(state | {-choice}, budget)
                return [(state | {choice}, weight - without), (state | {-choice}, without)]
        return []

    def solution(self, state: Decided) -> Solution:
        return {choice: int(choice in state) for choice in self.variables}


def boolean_shares(true: Fraction) -> dict[int, Fraction]:
    return {0: 1 - true, 1: true}


def pick(rng: Random, weights: Sequence[Number]) -> int:
    """A position, with a chance in exact proportion to its weight."""
    scale = common_denominator(weights)
    sums = list(accumulate(int(weight * scale) for weight in weights))
    return bisect_right(sums, rng.randrange(sums[-1]))
