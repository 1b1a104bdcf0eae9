"""Applies the arguments of a count to a Formula, which itself stays as it was."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

from symcount.errors import InputError, InputWarning
from symcount.model.builder import literals, variable_count
from symcount.model.formula import Formula
from symcount.model.model import pack
from symcount.model.projection import flattened
from symcount.numbers import Number, exact


@dataclass(frozen=True)
class Query:
    over: Iterable[Any] | None = None
    weights: Mapping[Any, Any] | None = None
    assumptions: Iterable[Any] = ()
    nvars: int | None = None

    def apply(self, formula: Formula) -> Formula:
        variables = formula.variables
        if self.nvars is not None:
            variables = variable_count(self.nvars)
            if variables < formula.variables:
                raise InputError(f"nvars is {variables}, but the model has {formula.variables}")
        shown = formula.shown
        if self.over is not None:
            shown = set(literals(_members(self.over), "over"))
            if min(shown, default=1) < 0:
                raise InputError(f"over: {min(shown)} is a negative literal, not a variable")
            if self.nvars is None:
                variables = max([variables, *shown])
            _check_known(shown, variables, "over")
        assumptions = literals(self.assumptions, "assumptions")
        _check_known(assumptions, variables, "assumptions")
        weights = formula.weights if self.weights is None else _exact_weights(self.weights)
        _check_known(weights, variables, "weights")
        hidden = [
            abs(x)
            for x, w in weights.items()
            if shown is not None and w != 1 and abs(x) not in shown
        ]
        if hidden:
            message = f"weights outside the projection, as on variable {min(hidden)}, are ignored"
            warnings.warn(message, InputWarning, stacklevel=2)
        clauses = formula.clauses + pack([literal] for literal in assumptions)
        return replace(formula, variables=variables, clauses=clauses, shown=shown, weights=weights)

    def reject(self, kind: str) -> None:
        """For a model that takes none of these arguments."""
        given = [name for name in ("over", "weights", "nvars") if getattr(self, name) is not None]
        for name in given + ["assumptions"] * bool(list(self.assumptions)):
            raise InputError(f"{name} does not apply to {kind}")


def _members(over: Any) -> Any:
    if not isinstance(over, Mapping):
        return over
    return flattened(over, lambda item: isinstance(item, Integral) and int(item) > 0)


def _check_known(lits: Iterable[int], variables: int, place: str) -> None:
    highest = max(map(abs, lits), default=0)
    if highest > variables:
        raise InputError(f"{place}: there is no variable {highest}; the model has {variables}")


def _exact_weights(weights: Mapping[Any, Any]) -> dict[int, Number]:
    if not isinstance(weights, Mapping):
        raise InputError("weights must be a mapping from literals to numbers")
    checked = {}
    for literal, weight in zip(literals(weights, "weights"), weights.values(), strict=True):
        try:
            checked[literal] = exact(weight)
        except ValueError as error:
            raise InputError(f"weights, literal {literal}: {error}") from None
    return checked
