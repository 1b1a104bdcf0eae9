"""What an estimator is: certain bounds, and an interval that narrows as it is refined."""

from abc import ABC, abstractmethod
from fractions import Fraction
from math import floor, inf, log2
from random import Random
from typing import NamedTuple

from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest


class Interval(NamedTuple):
    low: Number
    value: Number
    high: Number
    proven: bool = False
    """Whether a proof stands behind its confidence."""

    @property
    def error(self) -> float:
        """The logarithm to base 2 of the factor by which the value may be off."""
        if self.low == self.high:
            return 0
        return max(bits(self.high) - bits(self.value), bits(self.value) - bits(self.low))


class Estimator(ABC):
    """For a count without negative weights. What it does depends only on the random numbers."""

    name: str
    at_least: Number = 0
    at_most: Number
    """Both are certain at any time, also after a `refine` that the time limit has cut short."""

    @abstractmethod
    def refine(self, epsilon: float, delta: float, rng: Random, budget: Budget) -> None:
        """One round towards an interval within a factor 1 + epsilon, at confidence 1 - delta.

        A round that is cut short is lost, so it should take less than all the earlier ones. Raises
        a LimitError if no more can be done.
        """

    @property
    def is_settled(self) -> bool:
        """Whether it has run long enough to be stopped by a narrow interval."""
        return True

    @abstractmethod
    def interval(self, delta: float) -> Interval | None:
        """None until it has seen a solution. The bounds need not have been applied to it."""


def bits(number: Number) -> float:
    """The logarithm to base 2 of a number of any size, which is not negative."""
    return log2(number.numerator) - log2(number.denominator) if number else -inf


def power_of_two(exponent: float) -> Number:
    """To the precision of a float.

    >>> power_of_two(1000) == 2**1000, power_of_two(-1), power_of_two(-inf)
    (True, Fraction(1, 2), 0)
    """
    if exponent == -inf:
        return 0
    return lowest(Fraction(2 ** (exponent - floor(exponent))) * Fraction(2) ** floor(exponent))
