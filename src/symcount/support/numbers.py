"""Exact numbers: taking them from users, and printing them at any length."""

import numbers
from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction
from math import lcm

Number = int | Fraction


def lowest(value: Number) -> Number:
    """The same value, as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


def exact(value: object) -> Number:
    """An int, Fraction, Decimal, float or NumPy scalar at its exact value; else ValueError.

    >>> exact(0.75), exact(2.0)
    (Fraction(3, 4), 2)
    """
    if isinstance(value, numbers.Rational):
        return lowest(Fraction(int(value.numerator), int(value.denominator)))
    if hasattr(value, "as_integer_ratio"):
        try:
            return lowest(Fraction(*map(int, value.as_integer_ratio())))
        except (ValueError, OverflowError):
            raise ValueError(f"{value} is not a finite number") from None
    if getattr(getattr(value, "dtype", None), "kind", None) == "b" and not getattr(
        value, "ndim", 1
    ):
        return int(bool(value))
    raise ValueError(f"{value!r} is not a real number")


def common_denominator(values: Iterable[Number]) -> int:
    return lcm(*{value.denominator for value in values})


def product(factors: Iterable[Number]) -> Number:
    """Multiplies in a balanced tree, which keeps very many factors fast."""
    level = list(factors) or [1]
    while len(level) > 1:
        odd = level[-1:] if len(level) % 2 else []
        level = [a * b for a, b in zip(level[::2], level[1::2], strict=False)] + odd
    return lowest(level[0])


def several(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun.

    >>> several(1, "edge"), several(2, "edge"), several(0, "entry", "entries")
    ('1 edge', '2 edges', '0 entries')
    """
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def digits(value: Number | complex) -> str:
    """Like str, but without Python's cap on digits, its quadratic time and its parentheses."""
    if isinstance(value, float | complex):
        return str(value).strip("()")
    if max(abs(value.numerator), value.denominator).bit_length() < 2000:
        return str(value)
    import gmpy2

    return str(gmpy2.mpq(value.numerator, value.denominator))


def scientific(value: Number, direction: int = 0) -> str:
    """A short whole number in full, and else five digits, rounded down, to the nearest or up.

    >>> scientific(1234), scientific(Fraction(2, 3), -1), scientific(10**400 + 1, 1)
    ('1234', '0.66666', '1.0001e+400')
    """
    if value.denominator == 1 and abs(value.numerator) < 10**12:
        return str(value.numerator)
    rounding = (ROUND_FLOOR, ROUND_HALF_EVEN, ROUND_CEILING)[direction + 1]
    context = Context(5, rounding, MIN_EMIN, MAX_EMAX)
    return f"{context.divide(value.numerator, value.denominator):g}"
