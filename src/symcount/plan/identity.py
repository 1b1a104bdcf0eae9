"""A problem that has the count of another by some identity, and no solutions in common with it."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cached_property
from random import Random

from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.node import Node
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution
from symcount.support.limits import Budget


class Identity(Node):
    """All questions go to the problem itself."""

    def __init__(self, problem: Problem, inner: Node, planner: Replanner) -> None:
        super().__init__(1, [inner])
        self._problem, self._planner = problem, planner

    def share(self, given: Given, budget: Budget) -> Fraction:
        return self._space.share(given, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        return self._space.marginals(variables, budget)

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        return self._space.samples(count, rng, budget)

    def listing(self, budget: Budget) -> Iterator[Solution]:
        return self._space.listing(budget)

    @cached_property
    def _space(self) -> NetworkSpace:
        return NetworkSpace(self._problem, self._planner, self.seconds)
