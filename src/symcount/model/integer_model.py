"""The public way to state a model over integers, which is what adapters of such toolchains do."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from symcount.constraints import terms as core
from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.circuit import Circuit
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import LARGEST, Domain
from symcount.constraints.element import Element
from symcount.constraints.function import Function
from symcount.constraints.inverse import Inverse
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.operations import Operation
from symcount.constraints.table import Table
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED
from symcount.support.errors import InputError
from symcount.support.limits import metered

Values = range | Iterable[int | range]


@dataclass(frozen=True)
class IntegerTerm:
    """A variable of an IntegerModel, times a constant, plus a constant: `2 * x + 1`."""

    _model: "IntegerModel"
    _term: Term

    def __add__(self, offset: int) -> "IntegerTerm":
        return IntegerTerm(self._model, self._term.plus(operator.index(offset)))

    def __mul__(self, scale: int) -> "IntegerTerm":
        return IntegerTerm(self._model, self._term.times(operator.index(scale)))

    def __neg__(self) -> "IntegerTerm":
        return self * -1

    def __sub__(self, offset: int) -> "IntegerTerm":
        return self + -offset

    def __rsub__(self, offset: int) -> "IntegerTerm":
        return -self + offset

    __radd__ = __add__
    __rmul__ = __mul__


Operand = IntegerTerm | int
Condition = tuple[Operand, int]
"""That an operand has a value. For a Boolean variable x, its literals are (x, 1) and (x, 0)."""
Conditions = Iterable[Condition]


class IntegerModel:
    """Integer variables and constraints on them. Each constraint applies `only_if` all of some
    conditions hold. `find` gives the term for a toolchain's variable or literal that a user passes.

    >>> import symcount
    >>> model = IntegerModel()
    >>> x, y, z = (model.new_variable(range(1, 5)) for _ in range(3))
    >>> model.add_all_different([x, y, z])
    >>> model.add_linear([y, -x], range(1, 4))
    >>> symcount.count(model)
    12
    """

    def __init__(self, *, find: Callable[[Any], IntegerTerm] | None = None) -> None:
        self._find = find
        self._draft = IntegerDraft(find=self._found)

    def new_variable(
        self, values: Values, *, auxiliary: bool = False, defined: bool = False
    ) -> IntegerTerm:
        """An `auxiliary` variable is not counted: some value of it must fit. A `defined` one is
        not counted either, and the caller vouches that the other variables fix its value."""
        if not (domain := Domain.of(values)).bounded:
            raise InputError(f"a domain is over the limit of {LARGEST.bit_length() - 1:,} bits")
        role = DEFINED if defined else AUXILIARY if auxiliary else COUNTED
        return IntegerTerm(self, self._draft.new_variable(domain, role))

    def set_name(self, term: Operand, name: str) -> None:
        """What solutions, assumptions and messages call it, in place of the variable's index."""
        if self._draft.names.setdefault(name, self._term(term)) != self._term(term):
            raise InputError(f"two variables are named {name!r}")

    def add_linear(
        self, terms: Iterable[Operand], values: Values, *, only_if: Conditions = ()
    ) -> None:
        """The sum of the terms is one of the values."""
        self._add(Linear(self._terms(terms), Domain.of(values)), only_if)

    def add_among(
        self, conditions: Conditions, values: Values, *, only_if: Conditions = ()
    ) -> None:
        """The number of conditions that hold is one of the values."""
        self._add(Among(self._conditions(conditions), Domain.of(values)), only_if)

    def add_all_different(self, terms: Iterable[Operand], *, only_if: Conditions = ()) -> None:
        self._add(AllDifferent(self._terms(terms)), only_if)

    def add_table(
        self,
        terms: Iterable[Operand],
        rows: Iterable[Sequence[int]],
        *,
        negated: bool = False,
        only_if: Conditions = (),
    ) -> None:
        """The terms' values are one of the rows or, if `negated`, none of them."""
        scope, table = (
            self._terms(terms),
            [tuple(map(operator.index, row)) for row in metered(rows)],
        )
        if any(len(row) != len(scope) for row in table):
            raise InputError(f"each row of a table over {len(scope)} terms needs as many values")
        self._add(Table(scope, frozenset(table), negated), only_if)

    def add_element(
        self, target: Operand, terms: Iterable[Operand], index: Operand, *, only_if: Conditions = ()
    ) -> None:
        """`index` is a position from 0, and the term there equals `target`."""
        self._add(Element(self._term(target), self._terms(terms), self._term(index)), only_if)

    def add_maximum(
        self, target: Operand, terms: Iterable[Operand], *, only_if: Conditions = ()
    ) -> None:
        self._add(Maximum(self._term(target), self._terms(terms)), only_if)

    def add_inverse(
        self, forward: Iterable[Operand], backward: Iterable[Operand], *, only_if: Conditions = ()
    ) -> None:
        """`forward[i]` is j just if `backward[j]` is i. All values are positions from 0."""
        self._add(Inverse(self._terms(forward), self._terms(backward)), only_if)

    def add_circuit(
        self, arcs: Iterable[tuple[int, int, Condition]], *, only_if: Conditions = ()
    ) -> None:
        """An arc is a tail, a head, and the condition that chooses it. Each node has one chosen
        arc in and one out, and those other than loops form at most one cycle."""
        listed = list(arcs)
        chosen = self._conditions(condition for _, _, condition in listed)
        self._add(Circuit(tuple([(tail, head) for tail, head, _ in listed]), chosen), only_if)

    def add_function(
        self,
        target: Operand,
        terms: Iterable[Operand],
        compute: Callable[..., int | None],
        *,
        name: str,
        only_if: Conditions = (),
    ) -> None:
        """`compute` gives the target from the terms' values, or None to rule them out. It is
        tabulated, so the terms must have few combinations; a refusal uses the `name`."""
        operation = Operation(f"constraint {name}", compute)
        self._add(Function(self._term(target), self._terms(terms), operation), only_if)

    def _found(self, item: Any) -> Term | None:
        term = self._find(item) if self._find and not isinstance(item, IntegerTerm) else item
        return self._term(term) if isinstance(term, IntegerTerm) else None

    def _add(self, constraint: Constraint, only_if: Conditions) -> None:
        self._draft.add(constraint, self._conditions(only_if))

    def _term(self, operand: Operand) -> Term:
        if not isinstance(operand, IntegerTerm):
            term = Term.constant(operator.index(operand))
        elif operand._model is self:
            term = operand._term
        else:
            names = [n for n, t in operand._model._draft.names.items() if t == operand._term]
            name = names[0] if names else operand._term.variable - 1
            raise InputError(f"the variable {name!r} belongs to another model")
        if max(abs(term.scale), abs(term.offset)) > LARGEST:
            raise InputError(f"a term is over the limit of {LARGEST.bit_length() - 1:,} bits")
        return term

    def _terms(self, operands: Iterable[Operand]) -> tuple[Term, ...]:
        return tuple(map(self._term, metered(operands)))

    def _conditions(self, conditions: Conditions) -> tuple[core.Condition, ...]:
        return tuple([self._term(term).equals(value) for term, value in metered(conditions)])
