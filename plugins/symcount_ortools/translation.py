"""A CpModelProto as a model with the same variables and solutions."""

from collections import Counter
from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any

from symcount import InputError
from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.circuit import Circuit
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import Domain
from symcount.constraints.element import Element
from symcount.constraints.function import Function
from symcount.constraints.inverse import Inverse
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.operations import PRODUCT, QUOTIENT, REMAINDER
from symcount.constraints.parity import Parity
from symcount.constraints.table import Table
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Claim, Flattener, Form, total
from symcount.model.quantity import Quantity, coefficient, weighted_sum
from symcount_ortools.decompositions import DECOMPOSITIONS
from symcount_ortools.fields import check_fields
from symcount_ortools.proto import Reader, domain_of, together

_OPERATIONS = {"int_div": QUOTIENT, "int_mod": REMAINDER, "int_prod": PRODUCT}


def translate(proto: Any, owner: Any = None) -> IntegerDraft:
    """`owner` is what the variables of the CpModel, if there is one, have as `model_proto`."""
    check_fields(proto, "model")
    translation = _Translation(proto, owner)
    for number, constraint in enumerate(proto.constraints):
        try:
            translation.add(constraint)
        except InputError as error:
            name = f" ({constraint.name})" if constraint.name else ""
            raise InputError(f"constraint {number}{name}: {error}") from None
    for literal in translation.read.literals(proto.assumptions):
        translation.draft.add(Among.requiring(literal))
    if proto.objective.domain:
        translation.draft.add(translation.linear(proto.objective))
    if proto.HasField("objective") or proto.HasField("floating_point_objective"):
        translation.draft.objective = translation.objective
    return translation.draft


def _sum(terms: Iterable[Term], scales: Iterable[float], offset: float) -> Quantity:
    parts = [*zip(scales, map(Quantity.of, terms), strict=True), (offset, Quantity(1))]
    return weighted_sum((coefficient(scale, "a coefficient"), part) for scale, part in parts)


class _Translation:
    def __init__(self, proto: Any, owner: Any) -> None:
        self.draft = IntegerDraft(find=self._find, express=self._express)
        self.read = Reader(proto, Flattener(self.draft))
        self._proto, self._owner = proto, owner
        self._origins = [owner]
        self._size = len(proto.variables)
        self._uses = Counter(variable.name for variable in proto.variables)
        for index, variable in enumerate(proto.variables):
            check_fields(variable, "variable")
            name = variable.name if variable.name and self._uses[variable.name] == 1 else index
            self.draft.new_variable(domain_of(variable.domain), name=name)

    def add(self, constraint: Any) -> None:
        check_fields(constraint, "constraint")
        if not (kind := constraint.WhichOneof("constraint")):  # A cleared constraint has none.
            return
        body, only_if = getattr(constraint, kind), constraint.enforcement_literal
        if kind in DECOMPOSITIONS:
            statements = DECOMPOSITIONS[kind](self.read, body)
            self.read.build.require_all(statements, self.read.truths(only_if))
        else:
            self.draft.add(self._constraint(kind, body), self.read.literals(only_if))

    def linear(self, linear: Any) -> Linear:
        return Linear(self.read.summands(linear), domain_of(linear.domain))

    def objective(self) -> Quantity:
        """As the solver reports it. To maximise, CP-SAT negates the sum and scales it by -1."""
        whole = self._proto.HasField("objective")
        body = self._proto.objective if whole else self._proto.floating_point_objective
        if len(body.vars) != len(body.coeffs):
            raise InputError("a sum needs a coefficient for each variable")
        inner = _sum(self.read.signed(body.vars), body.coeffs, body.offset)
        scale = coefficient(body.scaling_factor or 1, "its scale") if whole else 1
        return weighted_sum([(scale, inner)])

    def _express(self, item: Any) -> Quantity | None:
        """A linear expression, or a comparison, which is 1 where it holds."""
        from ortools.sat.python import cp_model_helper as helper

        if isinstance(item, helper.BoundedLinearExpression):
            build, terms = self.read.build, map(Term.times, self._terms(item.vars), item.coeffs)
            form = total([*map(build.form, terms), Form(item.offset)])
            values = domain_of(item.bounds.flattened_intervals())
            return build.quantity(build.truth(Claim(form, values)))
        if not isinstance(item, helper.LinearExpr):
            return None
        flat = helper.FlatIntExpr(item) if item.is_integer() else helper.FlatFloatExpr(item)
        return _sum(self._terms(flat.vars), flat.coeffs, flat.offset)

    def _terms(self, variables: Iterable[Any]) -> Iterator[Term]:
        for variable in variables:
            if not (term := self._find(variable)):
                raise InputError(f"{variable!r} is not a variable of the model")
            yield term

    def _constraint(self, kind: str, body: Any) -> Constraint:
        read = self.read
        match kind:
            case "bool_or" | "bool_and" | "at_most_one" | "exactly_one":
                size = len(body.literals)
                counts = {"bool_or": (1, size), "bool_and": (size, size), "at_most_one": (0, 1)}
                return Among(
                    read.literals(body.literals), Domain.between(*counts.get(kind, (1, 1)))
                )
            case "bool_xor":
                return Parity(read.literals(body.literals))
            case "linear":
                return self.linear(body)
            case "all_diff":
                return AllDifferent(read.terms(body.exprs))
            case "lin_max":
                return Maximum(read.term(body.target), read.terms(body.exprs))
            case "int_div" | "int_mod" | "int_prod":
                if kind != "int_prod" and len(body.exprs) != 2:
                    raise InputError(f"{kind} needs two operands")
                return Function(read.term(body.target), read.terms(body.exprs), _OPERATIONS[kind])
            case "element" if body.vars:
                target, index = read.signed([body.target, body.index])
                return Element(target, read.signed(body.vars), index)
            case "element":
                target, index = read.terms([body.linear_target, body.linear_index])
                return Element(target, read.terms(body.exprs), index)
            case "table":
                return self._table(body)
            case "inverse":
                return Inverse(read.signed(body.f_direct), read.signed(body.f_inverse))
            case "circuit":
                arcs = tuple([(a, b) for a, b, _ in together(body, "tails", "heads", "literals")])
                return Circuit(arcs, read.literals(body.literals))
        raise InputError(f"{kind} is not supported")

    def _table(self, table: Any) -> Table:
        read = self.read
        terms, values = read.signed(table.vars) + read.terms(table.exprs), tuple(table.values)
        if not terms or len(values) % len(terms):
            raise InputError(
                "a table needs at least one expression, and in each row a value for each"
            )
        rows = (values[k : k + len(terms)] for k in range(0, len(values), len(terms)))
        return Table(terms, frozenset(rows), table.negated)

    def _find(self, item: Any) -> Term | None:
        """A variable or a literal of the model, or a variable's index."""
        if isinstance(item, str):
            if self._uses[item] > 1:
                raise InputError(f"{self._uses[item]} variables are named {item!r}; pass an index")
            return None
        index = item if isinstance(item, Integral) else getattr(item, "index", None)
        if not isinstance(index, Integral):
            return None
        if index < 0 and hasattr(item, "negated"):
            return (term := self._find(item.negated())) and term.times(-1, 1)
        if hasattr(item, "model_proto") and not self._owns(item):
            raise InputError(
                f"{item!r} is a variable of another model; "
                "for a plain copy of that model, pass its name or its index"
            )
        return Term(int(index) + 1) if 0 <= int(index) < self._size else None

    def _owns(self, variable: Any) -> bool:
        if self._owner is not None:
            return self._is_or_extends(variable.model_proto)
        if variable.index >= self._size:
            return False
        stated = self._proto.variables[variable.index]
        return (stated.name, [*stated.domain]) == (variable.proto.name, [*variable.proto.domain])

    def _is_or_extends(self, other: Any) -> bool:
        """A clone that has been added to is known by the names and constraints it starts with."""
        if any(other is origin for origin in self._origins):
            return True
        ours, theirs = (
            ([each.name for each in model.variables], list(map(str, model.constraints)))
            for model in (self._owner, other)
        )
        if ours == theirs or any(a[: len(b)] != b for a, b in zip(ours, theirs, strict=True)):
            return False
        self._origins.append(other)
        return True
