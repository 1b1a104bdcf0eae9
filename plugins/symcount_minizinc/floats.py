"""Floats that only compute a value, such as an objective, and so leave the count as it is.

symcount counts no floats. These constraints exist to be pruned, and a float that is left is
refused. The compiler folds a constraint such as `cost <= 2.5` into the bounds of `cost`, so a
function goes only if interval arithmetic shows that its target's bounds rule nothing out.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from symcount import InputError
from symcount.limits import metered
from symcount.toolkit import IntegerModel
from symcount_minizinc.constraints import Constraint, Definition, Term, ends
from symcount_minizinc.syntax import Interval, Variable

Real = Variable | float

_ROUNDING = 1e-13
"""The relative error of the bounds that the compiler computes and prints."""


class FloatConstraint(Constraint):
    def state(self, model: IntegerModel, term: Term) -> None:
        raise InputError("floats are not supported")


@dataclass(eq=False)
class FloatFunction(FloatConstraint):
    image: Callable[..., Interval | None]
    """Holds the values on the operands' intervals. None if it may be undefined there."""
    operands: Sequence[Real]
    target: Real

    def definitions(self) -> Iterator[Definition]:
        if _is_float(self.target):
            yield Definition([self.target], self.operands)

    def only_defines(self, variable: Variable) -> bool:
        if variable is not self.target:
            return False
        return _holds(variable, self.image(*map(_interval, metered(self.operands))))


@dataclass(eq=False)
class FloatEquation(FloatConstraint):
    """A weighted sum is the total. It is solved only for the variable that `target` picks."""

    scales: Sequence[float]
    operands: Sequence[Real]
    total: float
    target: Variable | None = None

    def definitions(self) -> Iterator[Definition]:
        return self._solved.definitions()

    def only_defines(self, variable: Variable) -> bool:
        return self._solved.only_defines(variable)

    @cached_property
    def _solved(self) -> Constraint:
        terms = list(zip(self.scales, self.operands, strict=True))
        place = next((k for k, (a, x) in enumerate(terms) if a and x is self.target), None)
        if place is None:
            return FloatConstraint()
        divisor, target = terms.pop(place)

        def image(*intervals: Interval) -> Interval:
            low = high = self.total / divisor
            for (scale, _), interval in zip(terms, metered(intervals), strict=True):
                least, most = sorted(_times(-scale / divisor, end) for end in interval)
                low, high = low + least, high + most
            return Interval(low, high)

        return FloatFunction(image, [operand for _, operand in terms], target)


def _is_float(operand: Real) -> bool:
    return isinstance(operand, Variable) and operand.interval is not None


def _interval(operand: Real) -> Interval:
    if not isinstance(operand, Variable):
        return Interval(operand, operand)
    return operand.interval or Interval(*ends(operand))


def _holds(variable: Variable, image: Interval | None) -> bool:
    if image is None or variable.interval is None:
        return False
    low, high = variable.interval
    return all(low <= end + _slack(end) and end - _slack(end) <= high for end in image)


def _slack(value: float) -> float:
    return _ROUNDING * abs(value) if math.isfinite(value) else 0


def _times(a: float, b: float) -> float:
    """Zero times infinity is zero here, since an infinite end is never reached."""
    return a * b if a and b else 0


def _hull(intervals: Sequence[Interval]) -> Interval:
    return Interval(min(x.low for x in intervals), max(x.high for x in intervals))


def times(a: Interval, b: Interval) -> Interval:
    corners = [_times(*corner) for corner in product(a, b)]
    return Interval(min(corners), max(corners))


def quotient(a: Interval, b: Interval) -> Interval | None:
    return None if b.low <= 0 <= b.high else times(a, Interval(1 / b.high, 1 / b.low))


def absolute(a: Interval) -> Interval:
    return Interval(max(a.low, -a.high, 0), max(-a.low, a.high))


def element(index: Interval, *choices: Interval) -> Interval | None:
    if not 1 <= index.low <= index.high <= len(choices):
        return None
    return _hull(choices[int(index.low) - 1 : int(index.high)])


def rising(function: Callable[..., float]) -> Callable[..., Interval | None]:
    """The image under a function that never falls when an operand rises."""

    def image(*intervals: Interval) -> Interval | None:
        try:
            return Interval(*(function(*corner) for corner in zip(*intervals, strict=True)))
        except (ValueError, OverflowError, TypeError):
            return None

    return image
