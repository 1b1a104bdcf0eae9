"""The public way to state a model over Booleans, which is what adapters of such toolchains do."""

import operator
from array import array
from collections.abc import Iterable
from itertools import chain
from typing import Any

from symcount.errors import InputError
from symcount.limits import metered
from symcount.model.formula import MAX_VARIABLES, Formula


class BooleanModel:
    """Constraints over the Boolean variables 1, 2, ..., with literals as in DIMACS.

    All variables up to the highest that is used, and at least up to `nvars`, count.

    >>> import symcount
    >>> model = BooleanModel()
    >>> model.add_clauses([[1, 2, 3]])
    >>> model.add_among([1, 2, 3], range(3))
    >>> symcount.count(model)
    6
    """

    def __init__(self, nvars: int = 0) -> None:
        self._formula = Formula(variable_count(nvars))

    def add_clauses(self, clauses: Iterable[Iterable[int]]) -> None:
        rows = [c if type(c) is list else _listed(c, n) for n, c in enumerate(metered(clauses), 1)]
        try:
            flat = array("i", list(chain.from_iterable([*row, 0] for row in rows)))
            highest = max(max(flat), -min(flat)) if flat else 0
            if flat.count(0) > len(rows) or highest > MAX_VARIABLES:
                raise ValueError
        except (TypeError, ValueError, OverflowError):
            for number, row in enumerate(rows, 1):
                literals(row, f"clause {number}")
            raise
        self._formula.clauses += flat
        self._formula.variables = max(self._formula.variables, highest)

    def add_among(self, conditions: Iterable[int], values: range) -> None:
        """The number of these literals that are true is in the range. A repeat counts again."""
        checked = literals(conditions, "a cardinality constraint")
        if not isinstance(values, range) or values.step != 1:
            raise InputError(f"a cardinality constraint needs a range of step 1, not {values!r}")
        self._formula.at_most.append((checked, values.stop - 1))
        if values.start > 0:
            negated = [-literal for literal in checked]
            self._formula.at_most.append((negated, len(checked) - values.start))
        self._formula.variables = max([self._formula.variables, *map(abs, checked)])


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


def _listed(clause: Any, number: int) -> list[int]:
    return literals(clause, f"clause {number}")
