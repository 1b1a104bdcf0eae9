"""The solutions of a Model, from its decision-DNNF. Each query is a pass over the circuit.

Idea: as each arc of an or-node lists the variables that it leaves free, the circuit is smooth. Its
value is then a polynomial in the weights, and a backward pass gives all derivatives: the shares.
Source: Darwiche, "On the Tractable Counting of Theory Models and its Application to Truth
Maintenance and Belief Revision".
"""

from collections.abc import Collection, Iterator
from itertools import accumulate
from math import prod
from operator import mul
from random import Random

from symcount.limits import Budget
from symcount.model.model import Model
from symcount.numbers import Number
from symcount.solutions.space import Space, pick


class CircuitSpace(Space):
    """A node is a sum of products of earlier nodes. Literals come first, and the root is last."""

    def __init__(self, model: Model, text: str, budget: Budget) -> None:
        """`text` is in D4's format, which `fallback.dnnf` describes."""
        self.variables = [v for v, counted in enumerate(model.counted) if counted]
        self._literals = [literal for v in self.variables for literal in (v, -v)]
        self._weights = [model.weight(literal) for literal in self._literals]
        self._sums: list[list[list[int]]] = [
            [[2 * k], [2 * k + 1]] for k in range(len(self.variables))
        ]
        self._read(text, budget)
        self._values = self._evaluate((), budget)

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        return (self._evaluate(literals, budget) if literals else self._values)[-1]

    def shares(self, budget: Budget) -> dict[int, Number]:
        values = self._values
        slopes: list[Number] = [0] * len(values)
        slopes[-1] = 1
        for node in reversed(range(len(self._literals), len(values))):
            budget.tick()
            for factors in self._products(node):
                before = accumulate((values[f] for f in factors), mul, initial=slopes[node])
                after = list(accumulate((values[f] for f in reversed(factors)), mul, initial=1))
                for factor, left, right in zip(factors, before, after[-2::-1], strict=False):
                    slopes[factor] += left * right
        return {v: slopes[2 * k] * values[2 * k] for k, v in enumerate(self.variables)}

    def sample(self, rng: Random, budget: Budget) -> list[int]:
        budget.tick()
        solution, nodes = [], [len(self._values) - 1]
        for node in nodes:
            if node < len(self._literals):
                solution.append(self._literals[node])
            else:
                products = self._products(node)
                nodes += products[pick(rng, [self._value(factors) for factors in products])]
        return solution

    def listing(self, budget: Budget) -> Iterator[list[int]]:
        waiting: list[tuple[list[int], list[int]]] = [([], [len(self._values) - 1])]
        while waiting:
            budget.tick()
            solution, nodes = waiting.pop()
            while nodes and nodes[-1] < len(self._literals):
                solution.append(self._literals[nodes.pop()])
            if not nodes:
                yield solution
                continue
            products = self._products(nodes.pop())
            waiting += [
                (solution[:], nodes + factors) for factors in products if self._value(factors)
            ]

    def _products(self, node: int) -> list[list[int]]:
        return self._sums[node - len(self._literals)]

    def _value(self, factors: list[int]) -> Number:
        return prod(self._values[factor] for factor in factors)

    def _evaluate(self, literals: Collection[int], budget: Budget) -> list[Number]:
        ruled_out = {-literal for literal in literals}
        values = [
            w * (x not in ruled_out) for x, w in zip(self._literals, self._weights, strict=True)
        ]
        for products in self._sums:
            budget.tick()
            values.append(sum(prod(values[factor] for factor in factors) for factors in products))
        return values

    def _read(self, text: str, budget: Budget) -> None:
        leaf = {literal: node for node, literal in enumerate(self._literals)}
        kinds: dict[str, str] = {}
        arcs: dict[str, list[tuple[list[int], int]]] = {}  # Factors, and the variables below.
        built: dict[str, tuple[int, int]] = {}

        def smooth(branches: list[tuple[list[int], int]], scope: int) -> tuple[int, int]:
            self._sums.append([factors + self._free(scope & ~below) for factors, below in branches])
            return len(self._literals) + len(self._sums) - 1, scope

        def build(name: str) -> tuple[int, int]:
            if name not in built:
                branches, scope = arcs.pop(name), 0
                for _, below in branches:
                    scope |= below
                if kinds[name] in "at":
                    branches = [([f for factors, _ in branches for f in factors], scope)]
                built[name] = smooth(branches, scope)
            return built[name]

        for line in text.splitlines():
            budget.tick()
            first, second, *literals, _ = line.split()
            if first.isalpha():
                kinds[second], arcs[second] = first, []
                continue
            child, below = build(second)
            leaves = [leaf[literal] for literal in map(int, literals) if literal in leaf]
            arcs[first].append(([child, *leaves], below | sum(1 << node // 2 for node in leaves)))
        root, below = build("1")
        smooth([([root], below)], (1 << len(self.variables)) - 1)

    def _free(self, variables: int) -> list[int]:
        """The nodes "true or false" for a bit set of variables."""
        nodes = []
        while variables:
            place = variables.bit_length() - 1
            nodes.append(len(self._literals) + place)
            variables ^= 1 << place
        return nodes
