"""The matchings that a permanent counts. A variable says that one entry is chosen."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from random import Random

from symcount.engines.cover.bipartite import as_matchings, entry_places
from symcount.engines.permanent import plan
from symcount.engines.permanent.minors import through_entries
from symcount.engines.permanent.solutions import Solutions
from symcount.plan.spaces.choices import ChoiceSpace
from symcount.plan.spaces.space import Solution
from symcount.structures import Cover, Matchings
from symcount.structures.matching import Place
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, product


class PermanentSpace(ChoiceSpace):
    def __init__(self, matchings: Matchings, places: Sequence[Place | None], seconds: float):
        """Each choice has the row and column of its entry, or None if it weighs 0."""
        super().__init__(len(places), seconds)
        self._matchings = matchings
        self._places = {variable: place for variable, place in enumerate(places, 1) if place}
        self._solutions: Solutions | None = None

    @classmethod
    def of_matchings(cls, matchings: Matchings, seconds: float) -> "PermanentSpace":
        """The choices are the entries, row by row."""
        places = [(i, j) for i, row in enumerate(matchings.rows) for j in row]
        return cls(matchings, places, seconds)

    @classmethod
    def of_cover(cls, cover: Cover, seconds: float) -> "PermanentSpace | None":
        """The choices are the options, if these are the entries of a matrix."""
        if cover.side or (places := entry_places(cover)) is None:
            return None
        matchings = as_matchings(cover)
        return cls(matchings, places, seconds) if matchings else None

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        chosen = [self._places.get(literal) for literal in literals if literal > 0]
        taken = dict(filter(None, chosen))
        if len(set(taken.values())) < len(chosen):
            return 0
        barred = filter(None, (self._places.get(-literal) for literal in literals))
        rest = self._matchings.without(taken.keys(), set(taken.values()), barred)
        factor = product(self._matchings.rows[i][j] for i, j in taken.items())
        return factor * plan.prepare(rest, None, budget).count(budget)

    def shares(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction]:
        total, through = through_entries(self._matchings, budget)
        share = cache(lambda weight: Fraction(weight, total))
        places = ((variable, self._places.get(variable)) for variable in metered(variables))
        return {v: share(through[place[0]][place[1]] if place else 0) for v, place in places}

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        drawn = self._prepared(budget).samples(count, rng, budget)
        return list(map(self._solution, metered(drawn)))

    def listing(self, budget: Budget) -> Iterator[Solution]:
        return map(self._solution, self._prepared(budget).listing(budget))

    def _prepared(self, budget: Budget) -> Solutions:
        self._solutions = self._solutions or Solutions(self._matchings, self._seconds, budget)
        return self._solutions

    @cached_property
    def _variables(self) -> list[dict[int, int]]:
        """By row and column."""
        rows: list[dict[int, int]] = [{} for _ in self._matchings.rows]
        for variable, (i, j) in self._places.items():
            rows[i][j] = variable
        return rows

    def _solution(self, places: list[Place]) -> Solution:
        variables = self._variables
        return {variables[i][j]: 1 for i, j in places}
