"""Floats that only compute a value, such as an objective, and so leave the count as it is.

symcount counts no floats. Such constraints are dropped, and a float that is left is
refused. The compiler folds a constraint such as `cost <= 2.5` into the bounds of `cost`, so a
function goes only if interval arithmetic shows that its target's bounds rule nothing out.
"""

import math
import operator
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from symcount.readers.minizinc.syntax import Call, Interval, Variable
from symcount.support.limits import metered

Real = Variable | float

_ROUNDING = 1e-13
"""The relative error of the bounds that the compiler computes and prints."""


class _Definition(NamedTuple):
    target: Any
    image: Callable[..., Interval | None]
    """Holds the values on the operands' intervals. None if it may be undefined there."""
    operands: Sequence[Any]


def is_on_floats(call: Call) -> bool:
    return "float" in call.name


def without_reports(calls: Sequence[Call]) -> tuple[list[Call], dict[Variable, list[Variable]]]:
    """The calls on floats that constrain something, and the inputs of each float that is gone."""
    uses = Counter(variable for call in calls for variable in call.variables())
    definitions = {found.target: (c, found) for c in metered(calls) if (found := _definition(c))}
    inputs: dict[Variable, list[Variable]] = {}
    pending = list(definitions)
    for target in metered(pending):
        if target in definitions and uses[target] == 1:
            call, (_, image, operands) = definitions[target]
            if _holds(target, image(*map(_interval, metered(operands)))):
                uses.subtract(call.variables())
                inputs[target] = [x for x in operands if isinstance(x, Variable)]
                pending += inputs[target]
    gone = {id(definitions[target][0]) for target in inputs}
    return [call for call in calls if id(call) not in gone], inputs


def _definition(call: Call) -> _Definition | None:
    match call.name, call.arguments:
        case "float_lin_eq", [list(scales), list(operands), float(total)]:
            found = _solved(scales, operands, total, call.defines)
        case "array_float_element" | "array_var_float_element", [index, list(choices), target]:
            found = _Definition(target, element, [index, *choices])
        case "array_float_maximum" | "array_float_minimum", [target, list(operands)]:
            pick = max if call.name.endswith("maximum") else min
            found = _Definition(target, rising(lambda *ends: pick(ends)), operands)
        case name, [*operands, target] if (name, len(operands)) in _IMAGES:
            found = _Definition(target, _IMAGES[name, len(operands)], operands)
        case _:
            return None
    if not found or not all(isinstance(x, Variable | float | int) for x in found.operands):
        return None
    return found if isinstance(found.target, Variable) else None


def _solved(
    scales: list[Any], operands: list[Any], total: float, target: Variable | None
) -> _Definition | None:
    """A weighted sum is the total. It is solved only for the variable that the compiler picks."""
    terms = list(zip(scales, operands, strict=False))
    place = next((k for k, (a, x) in enumerate(terms) if a and x is target), None)
    if place is None or len(scales) != len(operands) or {*map(type, scales)} != {float}:
        return None
    divisor, _ = terms.pop(place)

    def image(*intervals: Interval) -> Interval:
        low = high = total / divisor
        for (scale, _), interval in zip(terms, metered(intervals), strict=True):
            least, most = sorted(_times(-scale / divisor, end) for end in interval)
            low, high = low + least, high + most
        return Interval(low, high)

    return _Definition(target, image, [operand for _, operand in terms])


def _interval(operand: Real) -> Interval:
    if not isinstance(operand, Variable):
        return Interval(operand, operand)
    if operand.interval or not (operand.values and operand.values.bounded):
        return operand.interval or Interval(-math.inf, math.inf)
    return Interval(operand.values.low, operand.values.high)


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


_IMAGES: dict[tuple[str, int], Any] = {
    ("int2float", 1): rising(float),
    ("float_eq", 1): rising(float),
    ("float_abs", 1): absolute,
    ("float_sqrt", 1): rising(math.sqrt),
    ("float_exp", 1): rising(math.exp),
    ("float_ln", 1): rising(math.log),
    ("float_plus", 2): rising(operator.add),
    ("float_max", 2): rising(max),
    ("float_min", 2): rising(min),
    ("float_times", 2): times,
    ("float_div", 2): quotient,
}
"""By the name of a predicate and the number of its operands, which its target follows."""
