"""The solutions of a smooth circuit. Each question is a pass over it.

Idea: the circuit's value is a polynomial in the weights, and a backward pass gives all its
derivatives: the marginals.
Source: Darwiche, "On the Tractable Counting of Theory Models and its Application to Truth
Maintenance and Belief Revision".
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import prod
from operator import mul
from random import Random

from symcount.engines.circuits import Sum, evaluate
from symcount.model.problem import Given, Weights
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.space import Solution, WeighedSpace, boolean_shares, pick
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number


class CircuitSpace(WeighedSpace):
    def __init__(self, sums: Iterable[Sum], variables: Sequence[int], weights: Weights) -> None:
        self._leaves = [(variable, value) for variable in variables for value in (0, 1)]
        self._weights = [weights.get(v, {}).get(value, 1) for v, value in self._leaves]
        self._sums: list[Sum] = [[]] * len(self._leaves) + list(sums)
        self._values = self._evaluate({})

    def weight(self, given: Given, budget: Budget) -> Number:
        return (self._evaluate(given) if given else self._values)[-1]

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        values = self._values
        slopes: list[Number] = [0] * len(values)
        slopes[-1] = 1
        for node in metered(reversed(range(len(values)))):
            for factors in self._sums[node]:
                before = accumulate((values[f] for f in factors), mul, initial=slopes[node])
                after = list(accumulate((values[f] for f in reversed(factors)), mul, initial=1))
                for factor, left, right in zip(factors, before, after[-2::-1], strict=False):
                    slopes[factor] += left * right
        true = {v: slopes[k] * values[k] for k, (v, value) in enumerate(self._leaves) if value}
        return {v: boolean_shares(Fraction(true[v], values[-1])) for v in variables}

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        return [self._sample(rng, budget) for _ in range(count)]

    def _sample(self, rng: Random, budget: Budget) -> Solution:
        budget.tick()
        nodes = [len(self._values) - 1]
        for node in nodes:
            if products := self._sums[node]:
                nodes += products[pick(rng, [self._value(factors) for factors in products])]
        return dict(self._leaves[node] for node in nodes if node < len(self._leaves))

    def listing(self, budget: Budget) -> Iterator[Solution]:
        waiting: list[tuple[Solution, list[int]]] = [({}, [len(self._values) - 1])]
        while waiting:
            budget.tick()
            solution, nodes = waiting.pop()
            while nodes and nodes[-1] < len(self._leaves):
                solution.update([self._leaves[nodes.pop()]])
            if not nodes:
                yield solution
                continue
            products = filter(self._value, self._sums[nodes.pop()])
            waiting += [(solution.copy(), nodes + factors) for factors in products]

    def _value(self, factors: list[int]) -> Number:
        return prod(self._values[factor] for factor in factors)

    def _evaluate(self, given: Given) -> list[Number]:
        weights = [
            weight if variable not in given or value in given[variable] else 0
            for (variable, value), weight in zip(self._leaves, self._weights, strict=True)
        ]
        return evaluate(metered(self._sums[len(weights) :]), weights)
