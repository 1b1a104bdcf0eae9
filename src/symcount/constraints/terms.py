"""How constraints refer to variables, which are numbers from 1.

Variable 0 always has the value 0, so constants need no case of their own.
"""

from collections.abc import Mapping
from typing import NamedTuple

from symcount.constraints.domain import EMPTY, ONE, ZERO, Domain

Values = Mapping[int, int]
"""By variable, also for variable 0."""


class Term(NamedTuple):
    """The value `scale * variable + offset`."""

    variable: int
    scale: int = 1
    offset: int = 0

    @classmethod
    def constant(cls, value: int) -> "Term":
        return cls(0, 0, value)

    def at(self, value: int) -> int:
        return self.scale * value + self.offset

    def value(self, values: Values) -> int:
        return self.scale * values[self.variable] + self.offset

    def times(self, scale: int, plus: int = 0) -> "Term":
        variable = self.variable if scale else 0
        return Term(variable, self.scale * scale, self.offset * scale + plus)

    def plus(self, offset: int) -> "Term":
        return Term(self.variable, self.scale, self.offset + offset)

    def __neg__(self) -> "Term":
        return self.times(-1)

    def within(self, values: Domain) -> "Condition":
        return Condition(self.variable, values.preimage(self.scale, self.offset))

    def equals(self, value: int) -> "Condition":
        return self.within(Domain.only(value))

    def through(self, view: "Term") -> "Term":
        """With the view in place of the variable."""
        return view.times(self.scale, self.offset)


class Condition(NamedTuple):
    """That a variable has one of some values. For a Boolean variable, a literal."""

    variable: int
    values: Domain

    @classmethod
    def of_literal(cls, literal: int) -> "Condition":
        return cls(abs(literal), ONE if literal > 0 else ZERO)

    def holds(self, values: Values) -> bool:
        return values[self.variable] in self.values

    def __invert__(self) -> "Condition":
        return Condition(self.variable, ~self.values)

    def through(self, view: Term) -> "Condition":
        """With the view in place of the variable."""
        return view.within(self.values)


ALWAYS, NEVER = Condition(0, ZERO), Condition(0, EMPTY)
