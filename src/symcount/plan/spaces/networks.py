"""The solutions of any problem, from its constraint networks, compiled.

Counts answer a question only where that is quicker, or where a variable has too many values to be
one of a network's.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Set
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from random import Random

from symcount.constraints.domain import WIDE
from symcount.engines.solved import Recount, Solved, against_recounting
from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.recounted import Recounted, Replanner
from symcount.plan.spaces.space import LISTED, Solution, Space
from symcount.structures.network import Traced
from symcount.support.limits import Budget, metered

SECONDS_TO_PLAN = 0.003
"""What each count takes beside its engine."""


class NetworkSpace(Space):
    def __init__(self, problem: Problem, planner: Replanner, seconds: float) -> None:
        """A count takes so many seconds."""
        self._problem, self._planner = problem, planner
        self._seconds = seconds + SECONDS_TO_PLAN
        self._recounted = Recounted(problem, planner)
        self._compiled: _CompiledNetworks | None = None
        self._in_vain: dict[bool, float] = defaultdict(float)
        """With digits and without: the most counts that no engine has beaten."""

    def share(self, given: Given, budget: Budget) -> Fraction:
        if self._compiled and given.keys() <= self._compiled.listed:
            with suppress(Recount):
                return self._compiled.share(given, budget)
        return self._recounted.share(given, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        counts = sum(min(self._problem.domain(v).size - 1, WIDE) for v in variables)
        found = self.compiled_marginals(variables, counts, budget)
        return found | self._recounted.marginals([v for v in variables if v not in found], budget)

    def compiled_marginals(
        self, variables: Collection[int], counts: float, budget: Budget
    ) -> Marginals:
        """Those that an engine gives sooner than so many counts would."""
        compiled = self._compile(set(variables), False, counts, budget) if variables else None
        return compiled.marginals(variables, budget) if compiled else {}

    def is_symmetric(self) -> bool:
        """Whether a quick search finds interchangeable values or rows, which a sweep can sort."""
        from symcount.engines.constraints.symmetries.disguises import seconds_to_search, with_lanes

        traced = self._planner.traced(self._problem, set(), False)
        return traced is not None and any(
            seconds_to_search(network) < self._seconds and with_lanes(network, pinning=False)
            for network in traced.networks
        )

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        if compiled := self._for_solutions(count, budget):
            return list(
                map(compiled.solution, metered(compiled.solved.samples(count, rng, budget)))
            )
        return self._recounted.samples(count, rng, budget)

    def listing(self, budget: Budget) -> Iterator[Solution]:
        if compiled := self._for_solutions(LISTED, budget):
            return map(compiled.solution, compiled.solved.listing(budget))
        return self._recounted.listing(budget)

    def _for_solutions(self, count: int, budget: Budget) -> "_CompiledNetworks | None":
        variables = set(self._problem.counted_variables())
        halvings = sum((self._problem.domain(v).size - 1).bit_length() for v in variables)
        return self._compile(variables, True, count * halvings, budget)

    def _compile(
        self, variables: Set[int], digits: bool, counts: float, budget: Budget
    ) -> "_CompiledNetworks | None":
        """Samples must not depend on earlier questions, so only the very same networks serve."""
        from symcount.engines.constraints import plan  # It takes a while to load.

        wide = {v for v in variables if digits and self._problem.domain(v).size > WIDE}
        if self._compiled and self._compiled.request == (variables, wide):
            return self._compiled
        if counts <= 2 * self._in_vain[digits]:
            return None
        if traced := self._planner.traced(self._problem, variables, digits):
            race = against_recounting(counts * self._seconds, budget)
            with suppress(Recount):
                parts = [race(plan.compilers(network, budget)) for network in traced.networks]
                self._compiled = _CompiledNetworks(traced, parts, (variables, wide))
                return self._compiled
        self._in_vain[digits] = counts
        return None


class _CompiledNetworks:
    """Its choices are the values of all the networks' variables, in order."""

    def __init__(self, traced: Traced, parts: list[Solved], request: object) -> None:
        self.request, self.listed = request, traced.views.keys()
        first: dict[tuple[int, int], int] = {}
        renamed, choices = [], 0
        for k, (network, part) in enumerate(zip(traced.networks, parts, strict=True)):
            renamed.append(part.renamed([(choices + c,) for c in range(sum(network.sizes))]))
            for variable, size in enumerate(network.sizes):
                first[k, variable], choices = choices, choices + size
        self.solved = Solved.joint(renamed)
        self._values = {
            variable: list(enumerate(view.values, first[view.part, view.variable]))
            for variable, view in traced.views.items()
        }
        """By the problem's variable: the choices that tell its value, and that value."""
        self._pairs: list[list[tuple[int, int]]] = [[] for _ in range(choices)]
        for variable, values in self._values.items():
            for choice, value in metered(values):
                self._pairs[choice].append((variable, value))
        self._digits: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for variable, views in traced.digits.items():
            for view in views:
                for choice, amount in enumerate(view.values, first[view.part, view.variable]):
                    self._digits[choice].append((variable, amount))

    def share(self, given: Given, budget: Budget) -> Fraction:
        barred = {c for v in given for c, value in self._values[v] if value not in given[v]}
        return self.solved.share_without(barred, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        shares, found = self.solved.shares(budget), {}
        for variable in metered(self.listed & variables):
            own: dict[int, Fraction] = {}
            for choice, value in self._values[variable]:
                if share := shares.get(choice):
                    own[value] = own[value] + share if value in own else share
            found[variable] = own
        return found

    def solution(self, made: list[int]) -> Solution:
        values = dict(chain.from_iterable(map(self._pairs.__getitem__, made)))
        for choice in self._digits.keys() & made if self._digits else ():
            for variable, amount in self._digits[choice]:
                values[variable] = values.get(variable, 0) + amount
        return values
