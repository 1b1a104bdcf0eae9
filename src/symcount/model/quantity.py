"""A number that each solution has: a variable, a sum, or an objective."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd
from typing import Any

from symcount.constraints.terms import Condition, Term, Values
from symcount.support.errors import InputError
from symcount.support.limits import metered
from symcount.support.numbers import Number, common_denominator, exact, lowest


@dataclass(frozen=True)
class Quantity:
    """A constant, plus multiples of variables, plus an amount for each condition that holds."""

    constant: Number = 0
    scales: Mapping[int, Number] = field(default_factory=dict)
    amounts: Mapping[Condition, Number] = field(default_factory=dict)
    needs: tuple[Condition, ...] = ()
    """What must hold for it to have a value, such as that a divisor is not 0."""
    absent: int | None = None
    """For an optional variable, the value that stands for the user's None."""

    @classmethod
    def of(cls, part: Term | Condition) -> "Quantity":
        if isinstance(part, Term):
            return cls(part.offset, {part.variable: part.scale} if part.variable else {})
        return cls(amounts={part: 1}) if part.variable else cls(int(0 in part.values))

    @property
    def variables(self) -> set[int]:
        return {*self.scales, *(condition.variable for condition in self.amounts)}

    @property
    def unit(self) -> Number:
        """Each of its values is the constant plus a multiple of this."""
        return common_unit([*self.scales.values(), *self.amounts.values()])

    def value(self, values: Values) -> Number:
        held = sum(amount for condition, amount in self.amounts.items() if condition.holds(values))
        return self.constant + held + sum(scale * values[v] for v, scale in self.scales.items())

    def summands(self) -> dict[int, "Quantity"]:
        """What each variable adds."""
        amounts: dict[int, dict[Condition, Number]] = {variable: {} for variable in self.scales}
        for condition, amount in self.amounts.items():
            amounts.setdefault(condition.variable, {})[condition] = amount
        return {
            v: Quantity(0, {v: self.scales[v]} if v in self.scales else {}, own)
            for v, own in amounts.items()
        }

    def table(self, variable: int, values: Iterable[int]) -> dict[int, Number]:
        """What the variable adds with each of these values."""
        scale = self.scales.get(variable, 0)
        added = {value: scale * value for value in values}
        for (own, holds), amount in self.amounts.items():
            if own == variable:
                for value in holds if holds.size < len(added) else added:
                    if value in holds and value in added:
                        added[value] += amount
        return added


def weighted_sum(parts: Iterable[tuple[Number, Quantity]]) -> Quantity:
    """As in MiniZinc, an optional variable that is absent adds nothing."""
    constant: Number = 0
    scales: dict[int, Any] = Counter()
    amounts: dict[Condition, Any] = Counter()
    needs: list[Condition] = []
    for factor, part in metered(parts):
        constant += factor * part.constant
        needs += part.needs
        for variable, scale in part.scales.items():
            scales[variable] += factor * scale
            if part.absent is not None:
                amounts[Term(variable).equals(part.absent)] -= factor * part.absent
        for condition, amount in part.amounts.items():
            amounts[condition] += factor * amount
    return Quantity(constant, _without_zeros(scales), _without_zeros(amounts), tuple(needs))


def common_unit(numbers: Collection[Number]) -> Number:
    """The greatest number of which all are multiples, or 1 if all are 0."""
    return lowest(Fraction(gcd(*(x.numerator for x in numbers)) or 1, common_denominator(numbers)))


def coefficient(number: object, place: str) -> Number:
    """A float counts as the decimal that it prints as, so that 0.1 + 0.2 and 0.3 are one value."""
    try:
        value = exact(number)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
    return lowest(Fraction(str(number))) if isinstance(number, float) else value


def _without_zeros(numbers: Mapping[Any, Number]) -> dict[Any, Number]:
    return {key: number for key, number in numbers.items() if number}
