"""Arithmetic as the toolchains agree on it: division rounds towards zero.

>>> QUOTIENT.compute(-7, 2), REMAINDER.compute(-7, 2), QUOTIENT.compute(1, 0)
(-3, -1, None)
"""

from collections.abc import Callable
from itertools import product
from math import prod
from typing import NamedTuple

from symcount.constraints.domain import INFINITY, LARGEST, Interval


class Operation(NamedTuple):
    name: str
    compute: Callable[..., int | None]
    """None where there is no result."""
    bounds: Callable[..., Interval] = lambda *_: (-INFINITY, INFINITY)
    """Of the result, from those of the operands."""
    is_total: Callable[..., bool] = lambda *_: False
    """Whether there is a result for all operands within these bounds."""


def _quotient(a: int, b: int) -> int | None:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1) if b else None


def _remainder(a: int, b: int) -> int | None:
    return abs(a) % abs(b) * (-1 if a < 0 else 1) if b else None


def _power(base: int, exponent: int) -> int | None:
    """An exponent is cut, with its parity kept, where no variable could hold the result."""
    enough = 2 * (LARGEST.bit_length() // max(1, abs(base).bit_length() - 1) + 1)
    power: int = base ** min(abs(exponent), enough + exponent % 2)
    return power if exponent >= 0 else _quotient(1, power)


def _hull(values: list[int | None]) -> Interval:
    results = [value for value in values if value is not None] or [0]
    return min(results), max(results)


def _turning_points(bounds: Interval) -> set[int]:
    low, high = bounds
    return {x for x in (low, low + 1, -1, 0, 1, high - 1, high) if low <= x <= high}


def _at_turning_points(compute: Callable[..., int | None]) -> Callable[..., Interval]:
    """For an operation that is monotone in each operand, apart from signs and parities."""
    return lambda *bounds: _hull([compute(*x) for x in product(*map(_turning_points, bounds))])


def _product_bounds(*factors: Interval) -> Interval:
    bounds = 1, 1
    for factor in factors:
        bounds = _hull([a * b for a, b in product(bounds, factor)])
    return bounds


def _remainder_bounds(a: Interval, b: Interval) -> Interval:
    most = max(-b[0], b[1], 1) - 1
    return max(min(a[0], 0), -most), min(max(a[1], 0), most)


def _excludes_zero(bounds: Interval) -> bool:
    return bounds[0] > 0 or bounds[1] < 0


PRODUCT = Operation("product", lambda *xs: prod(xs), _product_bounds, lambda *_: True)
ABSOLUTE = Operation("absolute value", abs, _at_turning_points(abs), lambda _: True)
QUOTIENT = Operation(
    "quotient", _quotient, _at_turning_points(_quotient), lambda _, b: _excludes_zero(b)
)
REMAINDER = Operation("remainder", _remainder, _remainder_bounds, lambda _, b: _excludes_zero(b))
POWER = Operation(
    "power", _power, _at_turning_points(_power), lambda a, b: b[0] >= 0 or _excludes_zero(a)
)
