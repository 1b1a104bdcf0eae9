"""Clauses in DIMACS's terms: a solution is the list of its literals, by variable."""

import operator
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import Domain
from symcount.constraints.reified import Reified
from symcount.constraints.terms import Condition, Term, Values
from symcount.model.draft import MAX_VARIABLES, BooleanDraft
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem
from symcount.model.projection import flattened
from symcount.model.quantity import Quantity
from symcount.model.query import Query
from symcount.model.vocabulary import Marginals, Vocabulary
from symcount.support.errors import InputError, InputWarning
from symcount.support.limits import metered, reserve
from symcount.support.numbers import Number, exact

_BYTES_A_VARIABLE = 12
_FEW_VARIABLES = 100_000


class Literals(Vocabulary):
    def __init__(self, draft: BooleanDraft, query: Query) -> None:
        self._highest, shown = _scope(draft, query)
        given = self.given(query.assumptions)
        weights = self._weights(draft.weights if query.weights is None else query.weights, shown)
        kept = self._highest
        if kept > _FEW_VARIABLES + len(draft.clauses) and not (
            query.for_solutions or draft.products
        ):
            scopes = (each.variables for each in draft.constraints)
            used = [map(abs, draft.clauses), given, weights, shown or (), *scopes]
            kept = max(max(variables, default=0) for variables in used)
        reserve(_BYTES_A_VARIABLE * kept)
        roles = bytearray([AUXILIARY]) + bytes([COUNTED if shown is None else AUXILIARY]) * kept
        for variable in shown or ():
            roles[variable] = COUNTED
        self.factor = draft.factor * (1 << self._highest - kept if shown is None else 1)
        self._objective = draft.objective
        self._products = {old: Term(new) for new, old in enumerate(draft.products, kept + 1)}
        roles += bytes([DEFINED]) * len(draft.products)
        whole = Problem(draft.clauses[:], bytes(roles), weights, {}, self._constraints(draft))
        self.problem = whole.restricted(given)
        self.variables = range(1, kept + 1) if shown is None else sorted(shown)

    @property
    def has_objective(self) -> bool:
        return self._objective is not None

    def objective(self) -> Quantity | None:
        if self._objective is None:
            return None
        amounts = {
            each.through(self._products.get(each.variable) or Term(each.variable)): amount
            for each, amount in self._objective.amounts.items()
        }
        return Quantity(self._objective.constant, amounts=amounts)

    def condition(self, choice: Any, place: str) -> Condition:
        [literal] = literals([choice], place)
        _check_known([literal], self._highest, place)
        return Condition.of_literal(literal)

    def solution(self, values: Values) -> list[Any]:
        return [variable if values[variable] else -variable for variable in self.variables]

    def marginals(self, shares: Marginals) -> dict[Any, Fraction]:
        return {variable: shares[variable].get(1, Fraction(0)) for variable in self.variables}

    def _constraints(self, draft: BooleanDraft) -> tuple[Constraint, ...]:
        if not draft.products:
            return tuple(draft.constraints)
        stated = [each.through(self._products.get) for each in metered(draft.constraints)]
        definitions = [
            Reified(self._products[old].equals(1), Among.of_literals(all_, Domain.only(len(all_))))
            for old, all_ in draft.products.items()
        ]
        return (*stated, *definitions)

    def _weights(self, weights: Any, shown: set[int] | None) -> dict[int, dict[int, Number]]:
        if not isinstance(weights, Mapping):
            raise InputError("weights must be a mapping from literals to numbers")
        by_variable: dict[int, dict[int, Number]] = {}
        for literal, weight in metered(weights.items()):
            variable, values = self.condition(literal, "weights")
            try:
                if (weight := exact(weight)) != 1:
                    by_variable.setdefault(variable, {})[values.low] = weight
            except ValueError as error:
                raise InputError(f"weights, literal {literal}: {error}") from None
        if shown is not None and (hidden := by_variable.keys() - shown):
            message = f"weights outside the projection, as on variable {min(hidden)}, are ignored"
            warnings.warn(message, InputWarning, stacklevel=2)
            return {variable: by_variable[variable] for variable in by_variable.keys() - hidden}
        return by_variable


def literals(values: Any, place: str) -> list[int]:
    """Checks a user's list of literals."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{place}: expected a list of literals, not {values!r}")
    checked = []
    for value in values:
        try:
            checked.append(operator.index(value))
        except TypeError:
            raise InputError(f"{place}: the literal {value!r} is not an integer") from None
        if value == 0:
            raise InputError(f"{place}: 0 is not a literal; variables start at 1")
        if abs(checked[-1]) > MAX_VARIABLES:
            raise InputError(f"{place}: variable {value} is over the limit of {MAX_VARIABLES:,}")
    return checked


def variable_count(value: Any) -> int:
    if not hasattr(value, "__index__") or not 0 <= value <= MAX_VARIABLES:
        raise InputError(f"nvars must be from 0 to the limit of {MAX_VARIABLES:,}, not {value!r}")
    return operator.index(value)


def _scope(draft: BooleanDraft, query: Query) -> tuple[int, set[int] | None]:
    """The number of variables, and those to count over."""
    variables = draft.variables if query.nvars is None else variable_count(query.nvars)
    if variables < draft.variables:
        raise InputError(f"nvars is {variables}, but the model has {draft.variables}")
    if (over := query.over) is None:
        return variables, draft.shown
    if isinstance(over, Mapping):
        over = flattened(over, lambda item: isinstance(item, Integral) and int(item) > 0)
    shown = set(literals(over, "over"))
    if min(shown, default=1) < 0:
        raise InputError(f"over: {min(shown)} is a negative literal, not a variable")
    if query.nvars is None:
        variables = max([variables, *shown])
    _check_known(shown, variables, "over")
    return variables, shown


def _check_known(named: Iterable[int], variables: int, place: str) -> None:
    if (highest := max(map(abs, named), default=0)) > variables:
        raise InputError(f"{place}: there is no variable {highest}; the model has {variables}")
