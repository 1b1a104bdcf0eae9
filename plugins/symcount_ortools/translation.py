"""A CpModelProto as an IntegerModel with the same variables and solutions."""

import warnings
from collections.abc import Sequence
from math import prod
from typing import Any

from symcount import InputError, InputWarning
from symcount.toolkit import IntegerModel, IntegerTerm
from symcount_ortools.fields import check_fields

Condition = tuple[IntegerTerm, int]


def translate(proto: Any, owner: object = None) -> IntegerModel:
    """`owner` is what the variables of the CpModel, if there is one, have as `model_proto`."""
    check_fields(proto, "model")
    if proto.HasField("objective") or proto.HasField("floating_point_objective"):
        warnings.warn("the objective is ignored: all solutions count", InputWarning, stacklevel=2)
    translation = _Translation(proto, owner)
    for number, constraint in enumerate(proto.constraints):
        try:
            translation.add(constraint)
        except InputError as error:
            name = f" ({constraint.name})" if constraint.name else ""
            raise InputError(f"constraint {number}{name}: {error}") from None
    for literal in proto.assumptions:
        translation.model.add_among([translation.literal(literal)], [1])
    if proto.objective.domain:
        translation.add_linear(proto.objective)
    return translation.model


def _ranges(bounds: Sequence[int]) -> list[range]:
    if len(bounds) % 2:
        raise InputError("a domain needs an even number of bounds")
    return [range(low, high + 1) for low, high in zip(bounds[::2], bounds[1::2], strict=True)]


def _quotient(a: int, b: int) -> int | None:
    """Rounded towards zero."""
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1) if b else None


def _remainder(a: int, b: int) -> int | None:
    return abs(a) % abs(b) * (-1 if a < 0 else 1) if b else None


_FUNCTIONS: dict[str, Any] = {
    "int_div": _quotient,
    "int_mod": _remainder,
    "int_prod": lambda *factors: prod(factors),
}


class _Translation:
    def __init__(self, proto: Any, owner: object) -> None:
        self._owner = owner
        self.model = IntegerModel(find=self._find)
        self._names: list[str] = []
        self._bounds: list[list[int]] = []
        self._variables: list[IntegerTerm] = []
        for variable in proto.variables:
            check_fields(variable, "variable")
            self._names.append(variable.name)
            self._bounds.append(list(variable.domain) or [0, -1])
            self._variables.append(self.model.new_variable(_ranges(self._bounds[-1])))

    def add(self, constraint: Any) -> None:
        check_fields(constraint, "constraint")
        kind = constraint.WhichOneof("constraint")
        if kind is None:  # How CP-SAT marks one that was cleared.
            return
        body, model = getattr(constraint, kind), self.model
        only_if = [self.literal(literal) for literal in constraint.enforcement_literal]
        match kind:
            case "bool_or" | "bool_and" | "at_most_one" | "exactly_one" | "bool_xor":
                size = len(body.literals)
                counts = {
                    "bool_or": range(1, size + 1),
                    "bool_and": range(size, size + 1),
                    "at_most_one": range(2),
                    "exactly_one": range(1, 2),
                    "bool_xor": range(1, size + 1, 2),
                }
                model.add_among(map(self.literal, body.literals), counts[kind], only_if=only_if)
            case "linear":
                self.add_linear(body, only_if)
            case "all_diff":
                model.add_all_different(self._terms(body.exprs), only_if=only_if)
            case "lin_max":
                model.add_maximum(self._term(body.target), self._terms(body.exprs), only_if=only_if)
            case "int_div" | "int_mod" | "int_prod":
                if kind != "int_prod" and len(body.exprs) != 2:
                    raise InputError(f"{kind} needs two operands")
                target, operands = self._term(body.target), self._terms(body.exprs)
                model.add_function(target, operands, _FUNCTIONS[kind], name=kind, only_if=only_if)
            case "element" if body.vars:
                index, target, *terms = map(self._signed, [body.index, body.target, *body.vars])
                model.add_element(target, terms, index, only_if=only_if)
            case "element":
                at, result = self._terms([body.linear_index, body.linear_target])
                model.add_element(result, self._terms(body.exprs), at, only_if=only_if)
            case "table":
                self._add_table(body, only_if)
            case "inverse":
                both = (map(self._signed, side) for side in (body.f_direct, body.f_inverse))
                model.add_inverse(*both, only_if=only_if)
            case "circuit":
                if not len(body.tails) == len(body.heads) == len(body.literals):
                    raise InputError("a circuit needs a tail, a head and a literal for each arc")
                arcs = zip(body.tails, body.heads, map(self.literal, body.literals), strict=True)
                model.add_circuit(arcs, only_if=only_if)
            case _:
                raise InputError(f"{kind} is not supported")

    def add_linear(self, linear: Any, only_if: Sequence[Condition] = ()) -> None:
        self.model.add_linear(self._summands(linear), _ranges(linear.domain), only_if=only_if)

    def _add_table(self, table: Any, only_if: list[Condition]) -> None:
        terms = [*map(self._signed, table.vars), *self._terms(table.exprs)]
        if not terms:
            raise InputError("a table needs at least one expression")
        values = list(table.values)
        rows = [values[k : k + len(terms)] for k in range(0, len(values), len(terms))]
        self.model.add_table(terms, rows, negated=table.negated, only_if=only_if)

    def literal(self, reference: int) -> Condition:
        index = self._index(reference)
        if self._bounds[index][0] < 0 or self._bounds[index][-1] > 1:
            raise InputError(f"variable {self._names[index] or index} is not Boolean")
        return self._variables[index], int(reference >= 0)

    def _index(self, reference: int) -> int:
        index = max(reference, ~reference)
        if index >= len(self._variables):
            raise InputError(f"there is no variable {index}")
        return index

    def _signed(self, reference: int) -> IntegerTerm:
        return self._variables[self._index(reference)] * (1 if reference >= 0 else -1)

    def _summands(self, linear: Any) -> list[IntegerTerm]:
        if len(linear.vars) != len(linear.coeffs):
            raise InputError("a sum needs a coefficient for each variable")
        return [self._signed(v) * a for v, a in zip(linear.vars, linear.coeffs, strict=True)]

    def _term(self, expression: Any) -> IntegerTerm | int:
        """A sum of several variables gets a variable of its own."""
        summands, offset = self._summands(expression), int(expression.offset)
        if len(summands) <= 1:
            return summands[0] + offset if summands else offset
        ends = [
            sorted(bound * (a if v >= 0 else -a) for bound in self._bounds[self._index(v)])
            for v, a in zip(expression.vars, expression.coeffs, strict=True)
        ]
        values = range(sum(end[0] for end in ends), sum(end[-1] for end in ends) + 1)
        total = self.model.new_variable(values, defined=True)
        self.model.add_linear([*summands, -total], [0])
        return total + offset

    def _terms(self, expressions: Sequence[Any]) -> list[IntegerTerm | int]:
        return [self._term(expression) for expression in expressions]

    def _find(self, item: Any) -> IntegerTerm:
        """A variable of the model, its index, or its name if no other has that."""
        if isinstance(item, str):
            if self._names.count(item) != 1:
                raise InputError(f"over: {self._names.count(item)} variables are named {item!r}")
            return self._variables[self._names.index(item)]
        index = getattr(item, "index", item)
        if not isinstance(index, int) or not 0 <= index < len(self._variables):
            raise InputError(f"over: {item!r} is not a variable of the model")
        if hasattr(item, "model_proto") and not self._owns(item):
            raise InputError(
                f"over: {item!r} is a variable of another model; "
                "for a copy of that model, pass its name or its index"
            )
        return self._variables[index]

    def _owns(self, variable: Any) -> bool:
        if self._owner is not None:
            return variable.model_proto is self._owner
        stated = self._names[variable.index], self._bounds[variable.index]
        return stated == (variable.proto.name, list(variable.proto.domain))
