"""Volumes of order polytopes, as polynomials in the place of one element.

Idea: give each element a random place between 0 and 1. For a set of n elements that hangs on one
other element, the chance that all its arcs hold is a polynomial in that element's place x. We keep
n! times the chance, which has integer coefficients. Sets that hang on the same element multiply,
and an element joins the set that hangs on it by an integral. This carries the same information as
Atkinson's spectrum, but its product is the plain one, which one long multiplication can do.

Cost: linear in the coefficients for an integral, and near-linear for a product.

>>> EMPTY.below().below().coefficients  # a chain of two, below x
[0, 0, 1]
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from math import comb
from operator import add, floordiv

from symcount.support.limits import Budget

_LONG = 200
"""Elements. From here on, GMP's integers repay their import."""
_PACKED_BITS = 2**28
"""A longer multiplication would keep a timeout waiting."""


@dataclass(frozen=True)
class Volume:
    size: int
    coefficients: list[int]

    def below(self) -> "Volume":
        """Takes in the element at x, which now lies below a new one."""
        size = self.size + 1
        divide: Callable[[int, int], int] = floordiv
        if size >= _LONG:
            import gmpy2

            divide = gmpy2.divexact
        terms = [divide(c * size, k) if c else 0 for k, c in enumerate(self.coefficients, 1)]
        return Volume(size, [0, *terms])

    def above(self) -> "Volume":
        """Takes in the element at x, which now lies above a new one."""
        terms = self.below().coefficients[1:]
        return Volume(self.size + 1, [sum(terms), *(-c for c in terms)])

    def extensions(self) -> int:
        """The linear extensions of the set together with the element at x."""
        return int(sum(self.below().coefficients))

    def spectrum(self) -> list[int]:
        """The same, by the position of the element at x."""
        terms = zip_longest(range(self.size + 1), self.coefficients, fillvalue=0)
        differences, found = [int(c) // comb(self.size, k) for k, c in terms], []
        while differences:
            found.append(differences[0])
            differences = list(map(add, differences, differences[1:]))
        return found

    def plus(self, sign: int, other: "Volume") -> "Volume":
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0)
        return Volume(other.size, [a + sign * b for a, b in pairs])

    def times(self, other: "Volume", budget: Budget) -> "Volume":
        short, long = sorted((self, other), key=lambda volume: volume.size)
        if not short.size:
            return long
        size = short.size + long.size
        # The operands, the result and the scratch of a multiplication, at about n log n bits each.
        if size * size * size.bit_length() // 2 > budget.memory:
            raise budget.out_of_memory()
        shuffles = comb(size, short.size)
        scaled = [c * shuffles for c in short.coefficients]
        return Volume(size, _multiply(scaled, long.coefficients, budget))


EMPTY = Volume(0, [1])


def _multiply(short: list[int], long: list[int], budget: Budget) -> list[int]:
    """By rows if one side is small, and else by Kronecker substitution."""
    if len(short) > len(long):
        short, long = long, short
    rows = [(power, c) for power, c in enumerate(short) if c]
    result = [0] * (len(short) + len(long) - 1)
    if len(long) < _LONG or len(rows) * (_bits(short) // 64 + 2) < 400:
        terms = [(power, c) for power, c in enumerate(long) if c]
        for shift, factor in rows:
            budget.tick()
            for power, c in terms:
                result[shift + power] += factor * c
        return result
    step = max(1, _PACKED_BITS // (_bits(short) + _bits(long)) // 2)
    for i in range(0, len(short), step):
        for j in range(0, len(long), step):
            budget.tick()
            block = _kronecker(short[i : i + step], long[j : j + step])
            for power, c in enumerate(block, i + j):
                result[power] += c
    return result


def _bits(coefficients: list[int]) -> int:
    return max(c.bit_length() for c in coefficients)


def _kronecker(first: list[int], second: list[int]) -> list[int]:
    """Evaluates both at a power of two so large that the product's coefficients stay apart."""
    import gmpy2

    width = _bits(first) + _bits(second) + len(first).bit_length() + 1

    def packed(side: list[int]) -> int:
        positive: int = gmpy2.pack([max(c, 0) for c in side], width)
        negative: int = gmpy2.pack([max(-c, 0) for c in side], width)
        return positive - negative

    half = gmpy2.mpz(1) << width - 1
    offsets = gmpy2.pack([half] * (len(first) + len(second) - 1), width)
    return [c - half for c in gmpy2.unpack(packed(first) * packed(second) + offsets, width)]
