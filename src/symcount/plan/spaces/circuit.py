"""The solutions of a d-DNNF, from D4 or from a BDD. Each question is a pass over its circuit."""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from random import Random

from symcount.engines.dnnf import Dnnf
from symcount.engines.solved import Solved, plainly
from symcount.model.problem import Given
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.space import Solution, WeighedSpace, boolean_shares
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number


class CircuitSpace(WeighedSpace):
    def __init__(self, read: Callable[[Budget], Dnnf]) -> None:
        """The circuit is read within the limits of the first question."""
        self._source: Callable[[Budget], Dnnf] | Dnnf = read

    def weight(self, given: Given, budget: Budget) -> Number:
        return self._dnnf(budget).weight(given, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        dnnf = self._dnnf(budget)
        through = dict(zip(dnnf.choices, dnnf.circuit.through(budget), strict=True))
        total = dnnf.circuit.count
        return {v: boolean_shares(Fraction(through[v, 1], total)) for v in metered(variables)}

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        dnnf = self._dnnf(budget)
        drawn = dnnf.circuit.samples(count, rng.getrandbits(64), budget)
        return list(map(dnnf.values, metered(drawn)))

    def listing(self, budget: Budget) -> Iterator[Solution]:
        dnnf = self._dnnf(budget)
        return map(dnnf.values, Solved.of(dnnf.circuit, plainly(len(dnnf.choices))).listing(budget))

    def _dnnf(self, budget: Budget) -> Dnnf:
        if not isinstance(self._source, Dnnf):
            self._source = self._source(budget)
        return self._source
