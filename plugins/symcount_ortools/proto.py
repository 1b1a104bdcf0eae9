"""Reads the parts that all of a CpModelProto's constraints are made of."""

from collections.abc import Iterator, Sequence
from typing import Any

from symcount import InputError
from symcount.constraints.domain import BOOLEAN, Domain
from symcount.constraints.terms import Condition, Term
from symcount.model.expressions import Flattener, Form, total


def domain_of(bounds: Sequence[int]) -> Domain:
    if len(bounds) % 2:
        raise InputError("a domain needs an even number of bounds")
    return Domain.spanning(zip(bounds[::2], bounds[1::2], strict=True))


def together(message: Any, *fields: str) -> Iterator[Any]:
    """The entries of fields that run side by side."""
    if len({len(getattr(message, field)) for field in fields}) > 1:
        raise InputError(f"the fields {', '.join(fields)} differ in length")
    return zip(*(getattr(message, field) for field in fields), strict=True)


class Reader:
    """The proto's variable k is the draft's variable k + 1."""

    def __init__(self, proto: Any, build: Flattener) -> None:
        self.proto, self.build = proto, build

    def literals(self, references: Sequence[int]) -> tuple[Condition, ...]:
        for variable in map(self._variable, references):
            if not self.build.draft.store.domains[variable] <= BOOLEAN:
                name = self.proto.variables[variable - 1].name
                raise InputError(f"variable {name or variable - 1} is not Boolean")
        return tuple([Condition.of_literal(x + (x >= 0)) for x in references])

    def truths(self, references: Sequence[int]) -> list[Form]:
        forms = (self.build.form(Term(each.variable)) for each in self.literals(references))
        return [form if x >= 0 else ~form for x, form in zip(references, forms, strict=True)]

    def signed(self, references: Sequence[int]) -> tuple[Term, ...]:
        return tuple([Term(self._variable(x), 1 if x >= 0 else -1) for x in references])

    def summands(self, linear: Any) -> tuple[Term, ...]:
        if len(linear.vars) != len(linear.coeffs):
            raise InputError("a sum needs a coefficient for each variable")
        return tuple(map(Term.times, self.signed(linear.vars), linear.coeffs))

    def form(self, expression: Any) -> Form:
        return total([*map(self.build.form, self.summands(expression)), Form(expression.offset)])

    def forms(self, expressions: Sequence[Any]) -> list[Form]:
        return list(map(self.form, expressions))

    def term(self, expression: Any) -> Term:
        return self.build.term(self.form(expression))

    def terms(self, expressions: Sequence[Any]) -> tuple[Term, ...]:
        return tuple(map(self.term, expressions))

    def _variable(self, reference: int) -> int:
        if (index := max(reference, ~reference)) >= len(self.proto.variables):
            raise InputError(f"there is no variable {index}")
        return index + 1
