"""Boolean gates as clauses. Each output is a function of the inputs, so gates keep a count."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from symcount.errors import LimitError
from symcount.integer.domain import Domain
from symcount.limits import step
from symcount.model.formula import MAX_VARIABLES, Formula

TRUE = MAX_VARIABLES + 1
FALSE = -TRUE
"""Constants that pass for literals, and never reach a clause."""

_MOST_LITERALS = 30_000_000

Bits = Sequence[int]
"""A number's literals, lowest first."""


class Gates:
    def __init__(self) -> None:
        self.formula = Formula()
        self._known: dict[frozenset[int], int] = {}

    def fresh(self) -> int:
        step()
        self.formula.variables += 1
        return self.formula.variables

    def clause(self, literals: Iterable[int]) -> None:
        step()
        kept = [literal for literal in literals if literal != FALSE]
        if TRUE not in kept:
            self.formula.clauses.extend((*kept, 0))
        if len(self.formula.clauses) > _MOST_LITERALS:
            raise LimitError(
                f"as clauses, the model is over the limit of {_MOST_LITERALS:,} literals"
            )

    def at_most_one(self, literals: Sequence[int]) -> None:
        open_literals = [literal for literal in literals if abs(literal) != TRUE]
        self.formula.at_most.append((open_literals, 1 - literals.count(TRUE)))

    def all(self, literals: Iterable[int]) -> int:
        inputs = frozenset(literals) - {TRUE}
        if FALSE in inputs or any(-literal in inputs for literal in inputs):
            return FALSE
        if len(inputs) <= 1:
            return next(iter(inputs), TRUE)
        if inputs not in self._known:
            output = self._known[inputs] = self.fresh()
            self.clause([output, *(-literal for literal in inputs)])
            for literal in inputs:
                self.clause([-output, literal])
        return self._known[inputs]

    def any(self, literals: Iterable[int]) -> int:
        return -self.all(-literal for literal in literals)

    def xor(self, a: int, b: int) -> int:
        return self.any([self.all([a, -b]), self.all([-a, b])])

    def add(self, first: Bits, second: Bits) -> Bits:
        total, carry = [], FALSE
        for a, b in zip_longest(first, second, fillvalue=FALSE):
            half = self.xor(a, b)
            total.append(self.xor(half, carry))
            carry = self.any([self.all([a, b]), self.all([half, carry])])
        return [*total, carry] if carry != FALSE else total

    def at_least(self, bits: Bits, bound: int) -> int:
        if bound <= 0 or bound >> len(bits):
            return TRUE if bound <= 0 else FALSE
        result = TRUE
        for k, bit in enumerate(bits):
            result = (self.all if bound >> k & 1 else self.any)([bit, result])
        return result

    def inside(self, bits: Bits, domain: Domain) -> int:
        return self.any(
            self.all([self.at_least(bits, low), -self.at_least(bits, high + 1)])
            for low, high in domain.intervals
        )
