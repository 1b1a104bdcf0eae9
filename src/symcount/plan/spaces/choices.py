"""The solutions of a structure, with a Boolean variable for each of its choices.

A question goes to the engines that compile the structure. Counts answer it only where that is
quicker, as some counting engines reach much farther than any that compile.
"""

from abc import abstractmethod
from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from random import Random

from symcount.constraints.domain import BOOLEAN
from symcount.engines.solved import Race, Recount, Solved, against_recounting
from symcount.model.problem import Given
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.space import LISTED, Solution, SplittingSpace, boolean_shares
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number

Decided = frozenset[int]
Branch = tuple[Decided, Number]

_NONE = Fraction(0)


class ChoiceSpace(SplittingSpace[Decided]):
    """Variable k is choice k - 1. A solution has only the variables that are true.

    A state is a set of literals. At a solution, the choices that are not decided are not made.
    """

    def __init__(self, choices: int, seconds: float) -> None:
        """A count takes so many seconds."""
        super().__init__(frozenset())
        self.variables, self._seconds = range(1, choices + 1), seconds
        self._solved: Solved | None = None
        self._in_vain = 0.0
        """The most counts that no engine has beaten."""

    @abstractmethod
    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        """Of the solutions that have these literals, no two of which are opposite."""

    def compile(self, race: Race, budget: Budget) -> Solved:
        raise Recount

    def solved(self, counts: float, budget: Budget) -> Solved | None:
        """None where so many counts are quicker."""
        if self._solved is None and counts > 2 * self._in_vain:
            with suppress(Recount):
                race = against_recounting(counts * self._seconds, budget)
                self._solved = self.compile(race, budget)
            self._in_vain = counts
        return self._solved

    def shares(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction]:
        """For each variable, the share of the count in which it is true."""
        if solved := self.solved(len(variables), budget):
            shares = solved.shares(budget)
            return {variable: shares.get(variable - 1, _NONE) for variable in variables}
        return {v: Fraction(self.weight_with([v], budget), self.total(budget)) for v in variables}

    def weight(self, given: Given, budget: Budget) -> Number:
        literals = {-v if value else v for v in given for value in BOOLEAN - given[v]}
        return 0 if any(-x in literals for x in literals) else self.weight_with(literals, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        shares = self.shares(variables, budget)
        return {variable: boolean_shares(shares[variable]) for variable in metered(variables)}

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        if solved := self.solved(count * len(self.variables), budget):
            return list(map(_solution, metered(solved.samples(count, rng, budget))))
        return super().samples(count, rng, budget)

    def listing(self, budget: Budget) -> Iterator[Solution]:
        solved = self.solved(LISTED * len(self.variables), budget)
        return map(_solution, solved.listing(budget)) if solved else super().listing(budget)

    def split(self, state: Decided, weight: Number, budget: Budget) -> list[Branch]:
        for choice in self.variables:
            if choice not in state and -choice not in state:
                without = self.weight_with(state | {-choice}, budget)
                return [(state | {choice}, weight - without), (state | {-choice}, without)]
        return []

    def solution(self, state: Decided) -> Solution:
        return {choice: 1 for choice in state if choice > 0}


def _solution(made: list[int]) -> Solution:
    return {choice + 1: 1 for choice in made}
