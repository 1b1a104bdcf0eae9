"""The public way to state a model over integers, which is what adapters of such toolchains do."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from symcount.errors import InputError
from symcount.integer import constraints as c
from symcount.integer.domain import Domain
from symcount.limits import metered, step
from symcount.model.projection import flattened

Values = range | Iterable[int | range]


@dataclass(frozen=True)
class IntegerTerm:
    """A variable of an IntegerModel, times a constant, plus a constant: `2 * x + 1`."""

    _model: "IntegerModel"
    _term: c.Term

    def __add__(self, offset: int) -> "IntegerTerm":
        shifted = self._term.offset + operator.index(offset)
        return IntegerTerm(self._model, self._term._replace(offset=shifted))

    def __mul__(self, scale: int) -> "IntegerTerm":
        (variable, old, offset), scale = self._term, operator.index(scale)
        return IntegerTerm(self._model, c.Term(variable, old * scale, offset * scale))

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
    conditions hold. `find` gives the variable for an object that a user passes in `over`.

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
        self._domains: list[Domain] = []
        self._constraints: list[c.Constraint] = []
        self._auxiliary: set[int] = set()
        self._defined: set[int] = set()
        self._constants: dict[int, int] = {}

    def new_variable(
        self, values: Values, *, auxiliary: bool = False, defined: bool = False
    ) -> IntegerTerm:
        """An `auxiliary` variable is not counted: some value of it must fit. A `defined` one is
        not counted either, and the caller vouches that the other variables fix its value."""
        variable = len(self._domains)
        self._domains.append(Domain.of(values))
        step()
        if auxiliary or defined:
            (self._defined if defined else self._auxiliary).add(variable)
        return IntegerTerm(self, c.Term(variable))

    def add_linear(
        self, terms: Iterable[Operand], values: Values, *, only_if: Conditions = ()
    ) -> None:
        """The sum of the terms is one of the values."""
        self._add(c.Linear, only_if, self._terms(terms), Domain.of(values))

    def add_among(
        self, conditions: Conditions, values: Values, *, only_if: Conditions = ()
    ) -> None:
        """The number of conditions that hold is one of the values."""
        self._add(c.Among, only_if, self._facts(conditions), Domain.of(values))

    def add_all_different(self, terms: Iterable[Operand], *, only_if: Conditions = ()) -> None:
        self._add(c.AllDifferent, only_if, self._terms(terms))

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
        self._add(c.Table, only_if, scope, table, negated)

    def add_element(
        self, target: Operand, terms: Iterable[Operand], index: Operand, *, only_if: Conditions = ()
    ) -> None:
        """`index` is a position from 0, and the term there equals `target`."""
        self._add(c.Element, only_if, self._term(index), self._terms(terms), self._term(target))

    def add_maximum(
        self, target: Operand, terms: Iterable[Operand], *, only_if: Conditions = ()
    ) -> None:
        self._add(c.Maximum, only_if, self._term(target), self._terms(terms))

    def add_inverse(
        self, forward: Iterable[Operand], backward: Iterable[Operand], *, only_if: Conditions = ()
    ) -> None:
        """`forward[i]` is j just if `backward[j]` is i. All values are positions from 0."""
        self._add(c.Inverse, only_if, self._terms(forward), self._terms(backward))

    def add_circuit(
        self, arcs: Iterable[tuple[int, int, Condition]], *, only_if: Conditions = ()
    ) -> None:
        """An arc is a tail, a head, and the condition that chooses it. Each node has one chosen
        arc in and one out, and those other than loops form at most one cycle."""
        self._add(c.Circuit, only_if, [(a, b, self._fact(*chosen)) for a, b, chosen in arcs])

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
        self._add(c.Function, only_if, name, self._term(target), self._terms(terms), compute)

    def _problem(self, over: Iterable[Any] | None) -> c.IntegerProblem:
        counted = frozenset(range(len(self._domains))) - self._auxiliary - self._defined
        if over is not None:
            counted = frozenset(self._variable(item) for item in flattened(over, self._is_variable))
        defined = frozenset(self._defined) - counted
        return c.IntegerProblem(tuple(self._domains), tuple(self._constraints), counted, defined)

    def _is_variable(self, item: Any) -> bool:
        try:
            self._variable(item)
        except InputError:
            return False
        return True

    def _variable(self, item: Any) -> int:
        term = self._find(item) if self._find and not isinstance(item, IntegerTerm) else item
        if not isinstance(term, IntegerTerm) or not self._term(term).scale:
            raise InputError(f"over: {item!r} is not a variable of the model")
        return term._term.variable

    def _add(self, kind: Callable[..., c.Constraint], only_if: Conditions, *fields: object) -> None:
        step()
        self._constraints.append(kind(*fields, only_if=self._facts(only_if)))

    def _term(self, operand: Operand) -> c.Term:
        if not isinstance(operand, IntegerTerm):
            return c.Term(self._constant(operator.index(operand)))
        if operand._model is not self:
            raise InputError("a variable belongs to another model")
        return operand._term

    def _terms(self, operands: Iterable[Operand]) -> list[c.Term]:
        return [self._term(operand) for operand in metered(operands)]

    def _fact(self, operand: Operand, value: int) -> c.Fact:
        variable, scale, offset = self._term(operand)
        if scale and (value - offset) % scale == 0:
            return c.Fact(variable, (value - offset) // scale)
        return c.Fact(self._constant(1), int(not scale and value == offset))

    def _facts(self, conditions: Conditions) -> list[c.Fact]:
        return [self._fact(*condition) for condition in metered(conditions)]

    def _constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self.new_variable([value], defined=True)._term.variable
        return self._constants[value]
