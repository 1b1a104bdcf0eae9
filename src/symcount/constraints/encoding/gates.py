"""Boolean gates as clauses. Each output is a function of the inputs, so gates keep a count."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import combinations, zip_longest

from symcount.constraints.domain import Domain
from symcount.support.errors import LimitError
from symcount.support.limits import step

TRUE = 2**31
FALSE = -TRUE
"""Constants that pass for literals, and never reach a clause."""

_MOST_LITERALS = 30_000_000
_PAIRWISE = 8
"""Up to this size, an at-most-one constraint gets no variables of its own."""

Bits = Sequence[int]
"""A number's literals, lowest first."""


class Gates:
    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.clauses = array("i")
        self._known: dict[frozenset[int], int] = {}

    def fresh(self) -> int:
        step()
        self.variables += 1
        return self.variables

    def clause(self, literals: Iterable[int]) -> None:
        step()
        kept = [literal for literal in literals if literal != FALSE]
        if TRUE not in kept:
            self.clauses.fromlist([*kept, 0])
        if len(self.clauses) > _MOST_LITERALS:
            raise LimitError(f"the clauses are over the limit of {_MOST_LITERALS:,} literals")

    def at_most(self, bound: int, literals: Sequence[int]) -> None:
        """For a bound of 0 or 1.

        Source: Sinz, "Towards an Optimal CNF Encoding of Boolean Cardinality Constraints", with
        each new variable defined in both directions.
        """
        bound -= literals.count(TRUE)
        literals = [literal for literal in literals if abs(literal) != TRUE]
        if bound < 1 or len(literals) <= _PAIRWISE:
            for too_many in combinations(literals, max(bound + 1, 0)):
                self.clause(-literal for literal in too_many)
            return
        earlier = literals[0]
        for x in literals[1:-1]:
            seen = self.fresh()
            self.clauses.fromlist([-earlier, -x, 0, seen, -x, 0, seen, -earlier, 0])
            self.clauses.fromlist([-seen, x, earlier, 0])
            earlier = seen
        self.clause([-earlier, -literals[-1]])

    def named(self, literal: int) -> int:
        """The same truth as a literal of a variable, also for a constant."""
        if abs(literal) != TRUE:
            return literal
        self.clause([variable := self.fresh()])
        return variable if literal == TRUE else -variable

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
