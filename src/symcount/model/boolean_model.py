"""The public way to state a model over Booleans, which is what adapters of such toolchains do."""

from array import array
from collections.abc import Iterable
from itertools import chain
from typing import Any

from symcount.constraints.among import Among
from symcount.constraints.domain import LARGEST, Domain
from symcount.model.draft import MAX_VARIABLES, BooleanDraft
from symcount.model.literals import literals, variable_count
from symcount.model.sums import add_sum
from symcount.model.vocabulary import whole_number
from symcount.support.errors import InputError
from symcount.support.limits import metered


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
        self._draft = BooleanDraft(variable_count(nvars))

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
        self._draft.clauses += flat
        self._draft.variables = max(self._draft.variables, highest)

    def add_among(self, conditions: Iterable[int], values: range) -> None:
        """The number of these literals that are true is in the range. A repeat counts again."""
        checked = literals(conditions, "a cardinality constraint")
        if not isinstance(values, range) or values.step != 1:
            raise InputError(f"a cardinality constraint needs a range of step 1, not {values!r}")
        self._draft.constraints.append(Among.of_literals(checked, Domain.of(values)))
        self._draft.variables = max([self._draft.variables, *map(abs, checked)])

    def add_sum(self, conditions: Iterable[int], weights: Iterable[int], values: range) -> None:
        """The weights of the literals that are true add up to a value in the range."""
        checked = literals(conditions, "a weighted sum")
        numbers = list(map(_weight, weights))
        if len(numbers) != len(checked):
            raise InputError(f"a sum has {len(checked)} literals, but {len(numbers)} weights")
        if not isinstance(values, range) or values.step != 1:
            raise InputError(f"a weighted sum needs a range of step 1, not {values!r}")
        add_sum(self._draft, zip(numbers, checked, strict=True), Domain.of(values))
        self._draft.variables = max([self._draft.variables, *map(abs, checked)])


def _weight(value: Any) -> int:
    if (number := whole_number(value)) is None:
        raise InputError(f"a weighted sum: the weight {value!r} is not an integer")
    if abs(number) > LARGEST:
        raise InputError("a weighted sum: a weight is over the limit of 2**1024")
    return number


def _listed(clause: Any, number: int) -> list[int]:
    return literals(clause, f"clause {number}")
