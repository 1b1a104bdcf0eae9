"""Translates between a problem's numbered variables and the user's own terms for them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from symcount.constraints.domain import INTEGERS, Domain
from symcount.constraints.terms import Condition, Values
from symcount.model.problem import Given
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

    def given(self, assumptions: Iterable[Any]) -> Given:
        if isinstance(assumptions, str | bytes) or not isinstance(assumptions, Iterable):
            raise InputError(f"assumptions: expected a list, not {assumptions!r}")
        given: dict[int, Domain] = {}
        for choice in self._assumed(assumptions):
            variable, values = self.condition(choice, "assumptions")
            given[variable] = given.get(variable, INTEGERS) & values
        return given

    def _assumed(self, assumptions: Iterable[Any] | Mapping[Any, Any]) -> Iterable[Any]:
        return assumptions
