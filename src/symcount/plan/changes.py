"""Changes of variables that keep the count, and whose solutions map back one to one.

A question that a change cannot put to its inner node goes to the networks of the outer problem.
"""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from random import Random

from symcount.constraints.domain import INTEGERS, ONE, ZERO, Domain
from symcount.constraints.encoding.variables import Variable
from symcount.model.problem import COUNTED, Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.node import Doubt, Node
from symcount.plan.reports import Definition, Reports
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution
from symcount.support.limits import Budget, metered

_SLOW_COVER = 0.25
"""Seconds for its count."""
_COUNTS_FOR_SYMMETRY = 15
"""What a symmetric cover's own marginals are taken to cost."""


class Change(Node):
    def __init__(self, problem: Problem, inner: Node, planner: Replanner) -> None:
        super().__init__(1, [inner])
        self._problem, self._inner, self._planner = problem, inner, planner
        self._networks: NetworkSpace | None = None

    @abstractmethod
    def _maps(self, variable: int) -> bool:
        """Whether the inner node can speak for this variable."""

    @abstractmethod
    def _restored(self, inner: Solution) -> Solution: ...

    def _inner_share(self, given: Given, budget: Budget) -> Fraction:
        return self._inner.share(given, budget)

    def _inner_marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        return self._inner.marginals(variables, budget)

    def share(self, given: Given, budget: Budget) -> Fraction:
        mapped = all(map(self._maps, given))
        return self._inner_share(given, budget) if mapped else self._outer().share(given, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        found = self._inner_marginals(list(filter(self._maps, variables)), budget)
        others = [variable for variable in variables if variable not in found]
        return found | self._outer().marginals(others, budget) if others else found

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        return list(map(self._restored, metered(self._inner.samples(count, rng, budget))))

    def listing(self, budget: Budget) -> Iterator[Solution]:
        return map(self._restored, self._inner.listing(budget))

    def _outer(self) -> NetworkSpace:
        self._networks = self._networks or NetworkSpace(self._problem, self._planner, self.seconds)
        return self._networks


class Computation(Change):
    """Variables that only report a value, in the order to compute them. The inner node is the plan
    for `rest`, the problem without their definitions."""

    def __init__(
        self,
        problem: Problem,
        definitions: Mapping[int, Definition],
        rest: Problem,
        inner: Node,
        planner: Replanner,
    ) -> None:
        super().__init__(problem, inner, planner)
        self._definitions, self._rest = definitions, rest

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        reports = Reports(self._rest, self._inner, self._definitions, self._planner, budget)
        return reports.marginals(variables)

    def _maps(self, variable: int) -> bool:
        return variable not in self._definitions

    def _restored(self, inner: Solution) -> Solution:
        values = {0: 0, **inner}
        for variable, (_, formula) in self._definitions.items():
            values[variable] = formula(values)
        return {v: value for v, value in values.items() if self._problem.roles[v] == COUNTED}


class Encoding(Change):
    """Integer variables as Boolean ones. The bits of a wide variable tell nothing of its shares."""

    def __init__(
        self, problem: Problem, variables: Mapping[int, Variable], inner: Node, planner: Replanner
    ) -> None:
        super().__init__(problem, inner, planner)
        self._variables = variables

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        """A cover's engines know no symmetry, so a Latin square first goes to its networks."""
        slow = variables and self.doubt == Doubt.COVER and self.seconds >= _SLOW_COVER
        found: Marginals = {}
        if slow and self._outer().is_symmetric():
            found = self._outer().compiled_marginals(variables, _COUNTS_FOR_SYMMETRY, budget)
        rest = [variable for variable in variables if variable not in found]
        return found | super().marginals(rest, budget) if rest else found

    def _maps(self, variable: int) -> bool:
        return self._variables[variable].direct and bool(self._variables[variable].own)

    def _inner_share(self, given: Given, budget: Budget) -> Fraction:
        inner: dict[int, Domain] = {}
        for variable, allowed in given.items():
            for value, literal in self._variables[variable].cases():
                if value not in allowed:
                    false = ZERO if literal > 0 else ONE
                    inner[abs(literal)] = inner.get(abs(literal), INTEGERS) & false
        return self._inner.share(inner, budget)

    def _inner_marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        inner = self._inner.marginals(
            [x for v in variables for x in self._variables[v].own], budget
        )
        return {
            variable: {
                value: inner[abs(literal)].get(literal > 0, Fraction(0))
                for value, literal in self._variables[variable].cases()
            }
            for variable in variables
        }

    def _restored(self, inner: Solution) -> Solution:
        return {variable: each.decode(inner) for variable, each in self._variables.items()}
