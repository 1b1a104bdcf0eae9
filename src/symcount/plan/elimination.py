"""A CNF whose auxiliary variables went when its clauses became constraints."""

from collections.abc import Iterator
from functools import cached_property
from random import Random

from symcount.model.problem import Problem
from symcount.plan.changes import Change
from symcount.plan.node import Node
from symcount.plan.spaces.auxiliaries import Auxiliaries
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution
from symcount.support.limits import Budget


class Elimination(Change):
    """Those that count are functions of the others, so the clauses give them their values again."""

    def __init__(self, problem: Problem, lifted: Problem, inner: Node, planner: Replanner) -> None:
        super().__init__(problem, inner, planner)
        self._lifted = lifted

    def _maps(self, variable: int) -> bool:
        return bool(self._lifted.counted[variable])

    def _restored(self, inner: Solution) -> Solution:
        return inner

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        found = self._inner.samples(count, rng, budget)
        if self._auxiliaries:
            self._auxiliaries.complete(found, rng, budget)
        return found

    def listing(self, budget: Budget) -> Iterator[Solution]:
        rest = self._auxiliaries
        for values in self._inner.listing(budget):
            yield from rest.completions(values, budget) if rest else [values]

    @cached_property
    def _auxiliaries(self) -> Auxiliaries | None:
        if self._lifted.counted == self._problem.counted:
            return None
        return Auxiliaries(self._problem, set(self._lifted.counted_variables()), self._planner)
