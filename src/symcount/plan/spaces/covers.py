"""The solutions of an exact cover. Variable k says that option k - 1 is chosen.

Where what is left is a permanent, one pass gives the shares of all its options.
"""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from symcount.engines.cover import plan
from symcount.engines.cover.bipartite import as_matchings, entry_places
from symcount.engines.cover.reductions import restricted, rivals
from symcount.engines.permanent.minors import through_entries
from symcount.plan.spaces.choices import Branch, ChoiceSpace, Decided
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

_MOST_REMEMBERED = 1_000


class CoverSpace(ChoiceSpace):
    def __init__(self, cover: Cover, seconds: float) -> None:
        super().__init__(len(cover.options), seconds)
        self._cover = cover
        self._holders = [set(numbers) for numbers in cover.options_by_item()]
        self._through: dict[object, list[Number] | None] = {}

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        factor, rest, _ = self._rest(literals)
        return factor and factor * plan.prepare(rest, None, budget).count(budget)

    def shares(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction]:
        factor, rest, live = self._rest(())
        if (through := self._through_options(rest, budget)) is None:
            return super().shares(variables, budget)
        known = {number + 1: factor * share for number, share in zip(live, through, strict=True)}
        return {v: Fraction(known.get(v, 0), self.total(budget)) for v in variables}

    def split(self, state: Decided, weight: Number, budget: Budget) -> list[Branch]:
        """By the option that covers one item, if any does."""
        factor, rest, live = self._rest(state)
        if not live:
            return []
        holders = rest.options_by_item()
        primary = [numbers for numbers, spare in zip(holders, rest.spare, strict=True) if not spare]
        numbers = min(primary or holders, key=len)
        choices = [live[number] + 1 for number in numbers]
        if (through := self._through_options(rest, budget)) is None:
            weights = [self.weight_with(state | {choice}, budget) for choice in choices]
        else:
            weights = [factor * through[number] for number in numbers]
        branches = [(state | {c}, w) for c, w in zip(choices, weights, strict=True)]
        return [*branches, (state | {-choice for choice in choices}, weight - sum(weights))]

    def _rest(self, literals: Collection[int]) -> tuple[Number, Cover, list[int]]:
        """A factor, the cover of the options that can still be chosen, and their numbers."""
        cover = self._cover
        chosen = {literal - 1 for literal in literals if literal > 0}
        gone = {-literal - 1 for literal in literals if literal < 0}
        for option in chosen:
            gone |= rivals(cover, option, self._holders) - {option}
        if not chosen.isdisjoint(gone):
            return 0, Cover([], [], []), []
        gone |= chosen
        live = [
            number for number, weight in enumerate(cover.weights) if weight and number not in gone
        ]
        covered = {item for option in chosen for item in cover.options[option]}
        reached = covered.union(chain.from_iterable(cover.options[number] for number in live))
        factors = [weight for item, weight in enumerate(cover.spare) if item not in reached]
        place = {number: new for new, number in enumerate(live if cover.side else ())}
        side = [
            [(place[option], wanted) for option, wanted in clause if option in place]
            for clause in cover.side
            if not any(o not in place and (o in chosen) == wanted for o, wanted in clause)
        ]
        factor = product([*factors, *(cover.weights[option] for option in chosen)]) * all(side)
        return factor, replace(restricted(cover, live, covered), side=side), live

    def _through_options(self, cover: Cover, budget: Budget) -> list[Number] | None:
        """The weight of the solutions with each option, if the options are a matrix's entries."""
        if cover.side or cover.colours:
            return None
        key = (*map(tuple, cover.options), tuple(cover.weights), tuple(cover.spare))
        if key in self._through:
            return self._through[key]
        shares = None
        if (places := entry_places(cover)) is not None and (matchings := as_matchings(cover)):
            _, rows = through_entries(matchings, budget)
            shares = [rows[i].get(j, 0) for i, j in filter(None, places)]
        if len(self._through) < _MOST_REMEMBERED:
            self._through[key] = shares
        return shares
