"""The solutions of an exact cover. Variable k says that option k - 1 is chosen."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from symcount.engines.cover import plan, planar
from symcount.engines.cover.problem import as_problem
from symcount.engines.cover.reductions import restricted, rivals
from symcount.engines.solved import Race, Solved
from symcount.plan.spaces.choices import Branch, ChoiceSpace, Decided
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product


class CoverSpace(ChoiceSpace):
    def __init__(self, cover: Cover, seconds: float) -> None:
        super().__init__(len(cover.options), seconds)
        self._cover = cover
        self._holders = [set(numbers) for numbers in cover.options_by_item()]

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        factor, rest, _ = self._rest(literals)
        return factor and factor * plan.prepare(rest, None, budget).count(budget)

    def compile(self, race: Race, budget: Budget) -> Solved:
        return plan.solve(self._cover, race, budget)

    def shares(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction]:
        cover = self._cover
        pairs = not cover.side and all(len(option) == 2 for option in cover.options)
        if pairs and (shares := planar.shares(as_problem(cover)[1], budget)):
            return {variable: shares[variable - 1] for variable in variables}
        return super().shares(variables, budget)

    def split(self, state: Decided, weight: Number, budget: Budget) -> list[Branch]:
        """By the option that covers one item, if any does."""
        _, rest, live = self._rest(state)
        if not live:
            return []
        holders = rest.options_by_item()
        primary = [numbers for numbers, spare in zip(holders, rest.spare, strict=True) if not spare]
        numbers = min(primary or holders, key=len)
        choices = [live[number] + 1 for number in numbers]
        weights = [self.weight_with(state | {choice}, budget) for choice in choices]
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
