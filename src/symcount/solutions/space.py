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
from itertools import accumulate
from random import Random

from symcount.limits import Budget
from symcount.numbers import Number, common_denominator

Decided = frozenset[int]
Branch = tuple[Decided, Number]

_MOST_REMEMBERED = 5_000


class Space(ABC):
    """Solutions over some variables. A solution is a list of its literals, one for each."""

    variables: Sequence[int]

    @abstractmethod
    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        """Of the solutions that have these literals, no two of which are opposite."""

    def shares(self, budget: Budget) -> dict[int, Number]:
        """For each variable, the weight of the solutions in which it is true."""
        return {variable: self.weight([variable], budget) for variable in self.variables}

    @abstractmethod
    def sample(self, rng: Random, budget: Budget) -> list[int]:
        """The weights must not be negative, nor all 0."""

    @abstractmethod
    def listing(self, budget: Budget) -> Iterator[list[int]]:
        """The same holds here. Solutions of weight 0 are left out."""


class SplittingSpace(Space):
    def __init__(self, variables: Sequence[int]) -> None:
        self.variables = variables
        self._remembered: dict[Decided, list[Branch]] = {}

    def split(self, decided: Decided, weight: Number, budget: Budget) -> list[Branch]:
        """Ways to go on, each with all that it decides and its weight. Nothing at a solution,
        where the variables that are not decided are false."""
        for variable in self.variables:
            if variable not in decided and -variable not in decided:
                without = self.weight(decided | {-variable}, budget)
                return [(decided | {variable}, weight - without), (decided | {-variable}, without)]
        return []

    def sample(self, rng: Random, budget: Budget) -> list[int]:
        decided, weight = self._root(budget)
        while branches := self._branches(decided, weight, budget):
            decided, weight = branches[pick(rng, [weight for _, weight in branches])]
        return self._solution(decided)

    def listing(self, budget: Budget) -> Iterator[list[int]]:
        waiting = [self._root(budget)]
        while waiting:
            decided, weight = waiting.pop()
            if branches := self._branches(decided, weight, budget):
                waiting += reversed(branches)
            else:
                yield self._solution(decided)

    def _root(self, budget: Budget) -> Branch:
        if not hasattr(self, "_total"):
            self._total = self.weight((), budget)
        return frozenset(), self._total

    def _branches(self, decided: Decided, weight: Number, budget: Budget) -> list[Branch]:
        budget.tick()
        if (branches := self._remembered.get(decided)) is None:
            branches = [branch for branch in self.split(decided, weight, budget) if branch[1]]
            if len(self._remembered) < _MOST_REMEMBERED:
                self._remembered[decided] = branches
        return branches

    def _solution(self, decided: Decided) -> list[int]:
        return [variable if variable in decided else -variable for variable in self.variables]


def pick(rng: Random, weights: Sequence[Number]) -> int:
    """A position, with a chance in exact proportion to its weight."""
    scale = common_denominator(weights)
    sums = list(accumulate(int(weight * scale) for weight in weights))
    return bisect_right(sums, rng.randrange(sums[-1]))
