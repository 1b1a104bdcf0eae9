"""The solutions of a Model in terms of those of its parts: what the passes did, undone."""

from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from operator import mul
from random import Random

from symcount.limits import Budget
from symcount.numbers import Number, product
from symcount.solutions.space import Space, SplittingSpace


class Single(SplittingSpace):
    """One variable, which is in no clause."""

    def __init__(self, true: Number, false: Number) -> None:
        super().__init__([1])
        self._weights = {1: true, -1: false}

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        return sum(weight for literal, weight in self._weights.items() if -literal not in literals)


class Constant(SplittingSpace):
    """No variables, and one solution of some weight."""

    def __init__(self, weight: Number) -> None:
        super().__init__([])
        self._weight = weight

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        return self._weight


Part = tuple[Space, Sequence[int]]
"""A space, and for its variable v, at position v - 1, the name that v has in the whole."""


class Product(Space):
    """Independent parts, and `aliases`: further variables that each equal a literal of a part."""

    def __init__(self, parts: Sequence[Part], aliases: dict[int, int], budget: Budget) -> None:
        self._parts = parts
        self._aliases = aliases
        self._totals = [space.weight((), budget) for space, _ in parts]
        self._homes = {
            names[v - 1]: (k, v) for k, (space, names) in enumerate(parts) for v in space.variables
        }
        self.variables = sorted([*self._homes, *aliases])

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        asked: dict[int, set[int]] = {}
        for given in literals:
            literal = _signed(self._aliases.get(abs(given), abs(given)), given)
            part, variable = self._homes[abs(literal)]
            asked.setdefault(part, set()).add(_signed(variable, literal))
        if any(-literal in wanted for wanted in asked.values() for literal in wanted):
            return 0
        return product(
            self._parts[k][0].weight(asked[k], budget) if k in asked else total
            for k, total in enumerate(self._totals)
        )

    def shares(self, budget: Budget) -> dict[int, Number]:
        before = list(accumulate(self._totals, mul, initial=1))
        after = list(accumulate(reversed(self._totals), mul, initial=1))[::-1]
        shares = {}
        for k, (space, names) in enumerate(self._parts):
            others = before[k] * after[k + 1]
            shares.update(
                {names[v - 1]: share * others for v, share in space.shares(budget).items()}
            )
        for variable, literal in self._aliases.items():
            shares[variable] = shares[literal] if literal > 0 else before[-1] - shares[-literal]
        return shares

    def sample(self, rng: Random, budget: Budget) -> list[int]:
        return self._joined([space.sample(rng, budget) for space, _ in self._parts])

    def listing(self, budget: Budget) -> Iterator[list[int]]:
        """Like an odometer, as itertools.product would list each part in advance."""
        wheels = [space.listing(budget) for space, _ in self._parts]
        current = [next(wheel) for wheel in wheels]
        while True:
            yield self._joined(current)
            for k in reversed(range(len(wheels))):
                if (turned := next(wheels[k], None)) is not None:
                    current[k] = turned
                    break
                wheels[k] = self._parts[k][0].listing(budget)
                current[k] = next(wheels[k])
            else:
                return

    def _joined(self, solutions: list[list[int]]) -> list[int]:
        true = {
            _signed(names[abs(literal) - 1], literal)
            for (_, names), solution in zip(self._parts, solutions, strict=True)
            for literal in solution
        }
        return [*true, *(v if literal in true else -v for v, literal in self._aliases.items())]


def _signed(value: int, like: int) -> int:
    return value if like > 0 else -value
