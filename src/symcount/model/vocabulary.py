"""Translates between a problem's numbered variables and the user's own terms for them."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import starmap
from numbers import Integral
from typing import Any

from symcount.constraints.domain import INTEGERS, Domain
from symcount.constraints.terms import Condition, Values
from symcount.model.problem import Given
from symcount.model.quantity import Quantity, coefficient, weighted_sum
from symcount.support.errors import InputError

Marginals = dict[int, dict[int, Fraction]]
"""By variable and value, the share of the count. A value that is absent has none."""


class Vocabulary(ABC):
    """A choice is a member of a solution: a literal, a name with a value, an edge of a path."""

    variables: Sequence[int]
    """Those that solutions show."""

    @abstractmethod
    def condition(self, choice: Any, place: str) -> Condition:
        """What a choice says. If it says nothing, the InputError opens with `place`."""

    @abstractmethod
    def solution(self, values: Values) -> list[Any]: ...

    @abstractmethod
    def marginals(self, shares: Marginals) -> dict[Any, Fraction]: ...

    def objective(self) -> Quantity | None:
        return None

    def quantity(self, of: Any) -> Quantity:
        """A collection is the sum of its members, and a mapping gives each a coefficient."""
        if isinstance(of, str | bytes) or not isinstance(of, Collection | Iterator):
            return self._summand(of)
        if isinstance(of, tuple) and self._is_summand(of):
            return self._summand(of)
        if isinstance(of, Mapping):
            return weighted_sum((coefficient(c, "of"), self.quantity(x)) for x, c in of.items())
        members = of.to_numpy() if hasattr(of, "to_numpy") else of
        return weighted_sum((1, self.quantity(member)) for member in members)

    def given(self, assumptions: Iterable[Any]) -> Given:
        if isinstance(assumptions, str | bytes) or not isinstance(assumptions, Iterable):
            raise InputError(f"assumptions: expected a list, not {assumptions!r}")
        given: dict[int, Domain] = {}
        for variable, values in (
            starmap(self._entry, assumptions.items())
            if isinstance(assumptions, Mapping)
            else (self.condition(choice, "assumptions") for choice in assumptions)
        ):
            given[variable] = given.get(variable, INTEGERS) & values
        return given

    def _is_summand(self, items: tuple[Any, ...]) -> bool:
        """Whether a tuple is one thing, such as a name with a value, and no collection."""
        return False

    def _summand(self, item: Any) -> Quantity:
        return Quantity.of(self.condition(item, "of"))

    def _entry(self, key: Any, value: Any) -> Condition:
        """What an entry says, where the assumptions are a mapping."""
        if (truth := whole_number(value)) not in (0, 1):
            raise InputError(f"assumptions: expected True or False for {key!r}, not {value!r}")
        condition = self.condition(key, "assumptions")
        return condition if truth else ~condition


def whole_number(value: Any) -> int | None:
    """None if it is no number, as a toolchain's variable is not, or if it has a fraction."""
    if getattr(value, "shape", None) == () and hasattr(value, "item"):  # NumPy's scalars.
        value = value.item()
    return int(value) if isinstance(value, Integral | float) and value % 1 == 0 else None
