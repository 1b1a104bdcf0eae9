"""A Formula as a Model: its other constraints become clauses. Keeps the count.

Each new variable is defined by an equivalence, so a solution extends in exactly one way.
Source: Sinz, "Towards an Optimal CNF Encoding of Boolean Cardinality Constraints", in both
directions.
"""

from collections.abc import Sequence
from itertools import combinations, product
from math import prod

from symcount.errors import LimitError
from symcount.limits import Budget, reserve, step
from symcount.model.formula import MAX_VARIABLES, Formula
from symcount.model.model import Model

_BYTES_A_VARIABLE = 12
_PAIRWISE = 8
"""Up to this size, an at-most-one constraint gets no variables of its own."""


def encode(formula: Formula, budget: Budget) -> Model:
    encoder = _Encoder(formula)
    for literals, bound in formula.at_most:
        encoder.at_most(literals, bound)
    for literals in formula.xors:
        encoder.xor(literals)
    reserve(_BYTES_A_VARIABLE * encoder.variables)
    counted = bytearray(encoder.variables + 1)
    if formula.shown is None:
        counted[1 : formula.variables + 1] = b"\1" * formula.variables
    else:
        for variable in formula.shown:
            counted[variable] = 1
    weights = {lit: w for lit, w in formula.weights.items() if w != 1 and counted[abs(lit)]}
    determined = counted.count(1) == formula.variables
    return Model(encoder.clauses, bytes(counted), weights, determined, factor=formula.factor)


class _Encoder:
    def __init__(self, formula: Formula) -> None:
        self.clauses = formula.clauses[:]
        self.variables = formula.variables

    def add(self, *literals: int) -> None:
        step()
        self.clauses.extend((*literals, 0))

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def at_most(self, literals: Sequence[int], bound: int) -> None:
        if bound < 0:
            self.add()
        elif (
            bound == len(literals) - 1 or bound == 0 or (bound == 1 and len(literals) <= _PAIRWISE)
        ):
            for too_many in combinations(literals, bound + 1):
                self.add(*(-literal for literal in too_many))
        elif bound < len(literals):
            self._counter(literals, bound)

    def _counter(self, literals: Sequence[int], bound: int) -> None:
        if self.variables + bound * (len(literals) - bound) > MAX_VARIABLES:
            raise LimitError(f"'at most {bound} of {len(literals)}' is beyond the limit of size")
        reached: dict[int, int] = {}  # For each k that can matter: "k so far are true".
        for seen, literal in enumerate(literals, 1):
            if bound in reached:
                self.add(-reached[bound], -literal)
            least = max(1, bound + 1 - (len(literals) - seen))
            reached = {
                k: self._or_and(reached.get(k), [literal, reached[k - 1]] if k > 1 else [literal])
                for k in range(least, min(seen, bound) + 1)
            }

    def _or_and(self, either: int | None, both: list[int]) -> int:
        """A variable that is true just if `either` is, or all of `both` are."""
        result, others = self.fresh(), [either] if either else []
        self.add(result, *(-literal for literal in both))
        for literal in others:
            self.add(result, -literal)
        for literal in both:
            self.add(-result, literal, *others)
        return result

    def xor(self, literals: Sequence[int]) -> None:
        rest = list(literals)
        while len(rest) > 4:
            link = self.fresh()
            self._odd([-link, rest.pop(), rest.pop(), rest.pop()])
            rest.append(link)
        self._odd(rest)

    def _odd(self, literals: list[int]) -> None:
        for signs in product((1, -1), repeat=len(literals)):
            if prod(signs) == 1:
                self.add(*(sign * literal for sign, literal in zip(signs, literals, strict=True)))
