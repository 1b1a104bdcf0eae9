"""Numbers as files spell them, at their exact value: 0.1 is one tenth, not the nearest float.

The parsers raise a ValueError that states the cause, to which a reader adds the place.

>>> parse_number("0.1"), parse_number("-2.5E+3"), parse_number("2/6")
(Fraction(1, 10), -2500, Fraction(1, 3))
"""

import re
from decimal import Decimal
from fractions import Fraction

from symcount.constraints.domain import LARGEST
from symcount.readers.text import quote
from symcount.support.complex_numbers import Complex, Value
from symcount.support.numbers import Number, lowest

MAX_DIGITS = 100_000
MAX_EXPONENT = 9_999

INTEGER = re.compile(r"[-+]?[0-9]+")
NUMBER = re.compile(
    r"(?P<numerator>[-+]?[0-9]+)/(?P<denominator>[0-9]+)"
    r"|(?P<mantissa>[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[eEdD](?P<exponent>[-+]?[0-9]+))?"
)
_SIZE = r"(?:[0-9]+/[0-9]+|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)"
COMPLEX = re.compile(
    rf"(?P<open>\()?(?:(?P<real>[-+]?{_SIZE}) *(?=[-+])|(?=[-+]?[0-9.]))"
    rf"(?P<sign>\+-|[-+]?) *(?P<imag>{_SIZE})?(?:\*?(?:im|[ijIJ]))(?(open)\))"
)


def parse_integer(word: str, what: str, limit: int) -> int:
    """A whole number of at most `limit` in size, which messages call `what`."""
    if not INTEGER.fullmatch(word):
        raise ValueError(f"expected {what}, found {quote(word)}")
    if len(word) > 100 or abs(value := int(word)) > limit:
        raise ValueError(f"{quote(word)} exceeds the limit of {limit:,} for {what}")
    return value


def parse_size(word: str, what: str, limit: int) -> int:
    """Like `parse_integer`, but not negative."""
    if (value := parse_integer(word, what, limit)) < 0:
        raise ValueError(f"expected {what}, found {quote(word)}")
    return value


def parse_coefficient(word: str) -> int:
    """A coefficient or a bound of a sum."""
    if not INTEGER.fullmatch(word):
        raise ValueError(f"expected a whole number, found {quote(word)}")
    if len(word) > 1000 or abs(value := int(word)) > LARGEST:
        raise ValueError(f"{quote(word)} exceeds the limit of 2**1024 for the numbers of a sum")
    return value


def parse_value(word: str) -> Value:
    """A real number, or a complex one as Python, NumPy, MATLAB, R or Julia write it.

    >>> parse_value("(1-2j)"), parse_value("3 + i")
    (Complex(real=1, imag=-2), Complex(real=3, imag=1))
    """
    if word[-1:].isdigit() or not (match := COMPLEX.fullmatch(word)):
        return parse_number(word)
    imag = parse_number(match["imag"] or "1")
    return Complex(parse_number(match["real"] or "0"), -imag if "-" in match["sign"] else imag)


def parse_number(word: str) -> Number:
    """An integer, a decimal with or without an exponent, or p/q."""
    if len(word) < 100 and word.isascii() and word.isdigit():
        return int(word)
    if not (match := NUMBER.fullmatch(word)):
        raise ValueError(f"{quote(word)} is not a number")
    if len(word) > MAX_DIGITS:
        raise ValueError(f"{quote(word)} exceeds the limit of {MAX_DIGITS:,} digits")
    # Decimal, unlike int and Fraction, takes text of any length.
    if match["mantissa"]:
        exponent = parse_integer(match["exponent"] or "0", "an exponent", MAX_EXPONENT)
        return lowest(Fraction(Decimal(f"{match['mantissa']}e{exponent}")))
    if not (denominator := int(Decimal(match["denominator"]))):
        raise ValueError(f"{quote(word)} divides by zero")
    return lowest(Fraction(int(Decimal(match["numerator"])), denominator))
