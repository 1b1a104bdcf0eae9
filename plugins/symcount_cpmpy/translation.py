"""A CPMpy Model as a model with the same solutions over the user's variables.

The expressions are read as written, before any of CPMpy's transformations. As in CPMpy, a name
identifies a variable, and a function without a value makes the nearest Boolean expression false.
"""

from collections.abc import Iterator
from numbers import Integral
from typing import Any

import numpy as np
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.expressions.utils import STAR
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from symcount import InputError
from symcount.constraints.domain import INTEGERS, Domain
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Claim, Flattener, Form, Statements, holds
from symcount.model.globals.automata import regular
from symcount.model.globals.tables import table
from symcount.model.problem import AUXILIARY, COUNTED
from symcount.model.quantity import Quantity
from symcount_cpmpy.meanings import CONSTRAINTS, FUNCTIONS, defined_if

_LISTS = (list, tuple, np.ndarray)


def translate(model: Any) -> IntegerDraft:
    translation = _Translation()
    for variable in _variables([model.constraints, model.objective_]):
        translation.declare(variable)
    for number, constraint in enumerate(_flat(model.constraints)):
        try:
            translation.require(constraint)
        except InputError as error:
            raise InputError(f"constraint {number}: {error}") from None
        except RecursionError:
            raise InputError(f"constraint {number} is over the limit on nesting") from None
    if model.objective_ is not None:
        translation.draft.objective = lambda: translation.quantity(model.objective_)
    return translation.draft


def _flat(item: Any) -> Iterator[Any]:
    if isinstance(item, _LISTS):
        for part in item.flat if isinstance(item, np.ndarray) else item:
            yield from _flat(part)
    else:
        yield item


def _variables(root: Any) -> Iterator[Any]:
    """In the order in which they are written."""
    pending, seen = [root], set()
    while pending:
        if isinstance(item := pending.pop(), _NumVarImpl):
            yield _positive(item)
        elif isinstance(item, _LISTS):
            pending += reversed(list(_flat(item)))
        elif isinstance(item, Expression) and id(item) not in seen:
            seen.add(id(item))
            pending.append(item.args)


def _positive(variable: Any) -> Any:
    return variable._bv if isinstance(variable, NegBoolView) else variable


def _integer(number: Any) -> int:
    if not isinstance(number, int | float | np.integer | np.floating | np.bool_) or number % 1:
        raise InputError(f"{number!r} is not an integer")
    return int(number)


def _cell(cell: Any) -> int | Domain:
    return INTEGERS if isinstance(cell, str) and cell == STAR else _integer(cell)


def _automaton(constraint: Any) -> tuple[list[tuple[Any, int, Any]], Any, list[Any]]:
    """The arcs, the start and the accepting states."""
    if constraint.name == "regular":
        arcs = [(a, _integer(v), b) for (a, v), b in constraint.trans_dict.items()]
        return arcs, constraint.args[2], constraint.args[3]
    arcs = [(a, _integer(v), b) for a, each in constraint.mapping.items() for v, b in each.items()]
    return arcs, constraint.root_node, [head for _, _, head in arcs]


class _Translation:
    def __init__(self) -> None:
        self.draft = IntegerDraft(find=self._find, express=self._express)
        self._build = Flattener(self.draft)
        self._terms: dict[str, Term] = {}
        self._known: dict[int, tuple[Any, Form, list[Claim]]] = {}
        """By the id of an expression: itself, to keep the id taken, its form and its needs."""

    def declare(self, variable: Any, auxiliary: bool = False) -> None:
        name, bounds = variable.name, (int(variable.lb), int(variable.ub))
        if name not in self._terms:
            role, shown = (AUXILIARY, None) if auxiliary else (COUNTED, name)
            self._terms[name] = self.draft.new_variable(Domain.between(*bounds), role, shown)
        elif self.draft.store.bounds(self._terms[name]) != bounds:
            raise InputError(f"two variables with different bounds are named {name}")

    def require(self, constraint: Any) -> None:
        """Adds a constraint that must hold."""
        needs: list[Claim] = []
        if not isinstance(constraint, Expression | bool | np.bool_):
            raise InputError(f"{constraint!r} is not a constraint")
        if not isinstance(constraint, Expression) or isinstance(constraint, _NumVarImpl | BoolVal):
            needs.append(holds(self._form(constraint, needs)))
        elif self._name(constraint) == "and":
            for part in constraint.args:
                self.require(part)
        elif (statements := self._statements(constraint, needs)) is None:
            self._require_decomposition(constraint)
        else:
            self._build.require_all(statements)
        self._build.require_all(needs)

    def quantity(self, expression: Any) -> Quantity:
        for variable in _variables(expression):
            if not self._find(variable):
                raise InputError(f"{variable} is not a variable of the model")
        needs: list[Claim] = []
        try:
            return self._build.quantity(self._form(expression, needs), needs)
        except RecursionError:
            raise InputError("the expression is over the limit on nesting") from None

    def _express(self, item: Any) -> Quantity | None:
        """CPMpy's variables all have names, so a number is a constant."""
        return self.quantity(item) if isinstance(item, Expression | Integral | np.bool_) else None

    def _require_decomposition(self, constraint: Any) -> None:
        parts = self._decompose(constraint)
        for variable in _variables(parts):
            self.declare(variable, auxiliary=True)
        for part in _flat(parts):
            self.require(part)

    def _statements(self, constraint: Any, needs: list[Claim]) -> Statements | None:
        """What the constraint says, or None if CPMpy must decompose it."""
        name, arguments = self._name(constraint), constraint.args
        if name in ("regular", "mdd"):
            return regular(self._build, self._forms(arguments[0], needs), *_automaton(constraint))
        if name in ("table", "short_table", "negative_table"):
            rows = (tuple(map(_cell, row)) for row in arguments[1])
            forms = self._forms(list(_flat(arguments[0])), needs)
            return table(self._build, forms, rows, negated=name == "negative_table")
        if name not in CONSTRAINTS:
            self._note_needs(arguments, needs)
            return None
        options = [constraint.closed] if name == "gcc" else []
        return CONSTRAINTS[name](self._build, *self._forms(arguments, needs), *options)

    def _note_needs(self, arguments: Any, needs: list[Claim]) -> None:
        """A decomposition may leave out an argument, which must still have a value."""
        self._forms([item for item in _flat(arguments) if isinstance(item, Expression)], needs)

    def _forms(self, item: Any, needs: list[Claim]) -> Any:
        """Nested lists keep their shape."""
        if isinstance(item, _LISTS):
            return [self._forms(part, needs) for part in item]
        return self._form(item, needs)

    def _form(self, item: Any, needs: list[Claim]) -> Form:
        """The item's value. Adds to `needs` what must hold for it to have one."""
        if not isinstance(item, Expression):
            return Form(_integer(item))
        if isinstance(item, BoolVal):
            return Form(int(item.value()))
        if isinstance(item, _NumVarImpl):
            form = self._build.form(self._terms[_positive(item).name])
            return ~form if isinstance(item, NegBoolView) else form
        if id(item) not in self._known:
            own: list[Claim] = []
            form = self._truth(item) if item.is_bool() else self._number(item, own)
            self._known[id(item)] = item, form, list({id(need): need for need in own}.values())
        _, form, own = self._known[id(item)]
        needs += own
        return form

    def _truth(self, constraint: Any) -> Form:
        needs: list[Claim] = []
        if (statements := self._statements(constraint, needs)) is None:
            parts = _flat(self._nested_decomposition(constraint))
            statements = [holds(self._form(part, needs)) for part in parts]
        return self._build.all([*needs, *statements])

    def _number(self, function: Any, needs: list[Claim]) -> Form:
        if function.name not in FUNCTIONS:
            self._note_needs(function.args, needs)
            return self._form(self._nested_decomposition(function), needs)
        arguments = self._forms(function.args, needs)
        needs += defined_if(function.name, arguments)
        return FUNCTIONS[function.name](self._build, *arguments)

    def _nested_decomposition(self, expression: Any) -> Any:
        """New variables are refused: under a negation, "some value fits" is not what is meant."""
        value, definitions = self._decompose(expression)
        if len(definitions) or any(v.name not in self._terms for v in _variables(value)):
            raise InputError(
                f"{expression.name} is not supported inside another expression, "
                "as its decomposition defines new variables"
            )
        return value

    @staticmethod
    def _decompose(expression: Any) -> Any:
        try:
            decompose = getattr(expression, "decompose", None)
            if decompose and isinstance(parts := decompose(), tuple) and len(parts) == 2:
                return parts
        except NotImplementedError:
            pass
        raise InputError(f"{expression.name} is not supported, and has no decomposition")

    @staticmethod
    def _name(constraint: Any) -> str:
        if isinstance(constraint, DirectConstraint):
            raise InputError(f"the direct constraint {constraint.name} is not supported")
        if not constraint.is_bool():
            raise InputError(f"{constraint.name} is not a constraint")
        return str(constraint.name)

    def _find(self, item: Any) -> Term | None:
        """As in CPMpy, a variable with the name and bounds of one of the model's is that one."""
        if not isinstance(item, _NumVarImpl):
            return None
        term = self._terms.get(_positive(item).name)
        if term and self.draft.store.bounds(term) != (item.lb, item.ub):
            raise InputError(f"{item} has other bounds than the model's variable of that name")
        return term.times(-1, 1) if term and isinstance(item, NegBoolView) else term
