"""Finite sets of integers, held as intervals so that a wide one costs nothing."""

import operator
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

Interval = tuple[int, int]

LARGEST = 2**1024
"""No bound or coefficient of a model is beyond this."""
INFINITY = LARGEST**4
"""Stands for no bound, as no sum over a model's values comes near it."""
WIDE = 1024
"""The values of a larger domain are listed only where a constraint needs that."""


@dataclass(frozen=True, slots=True)
class Domain:
    """
    >>> domain = Domain.of([7, range(1, 4), 4])
    >>> domain.intervals, domain.size, 5 in domain
    (((1, 4), (7, 7)), 5, False)
    """

    intervals: tuple[Interval, ...]
    """Closed, rising, and with gaps between them."""

    @classmethod
    def of(cls, values: Iterable[int | range]) -> "Domain":
        spans = []
        for value in [values] if isinstance(values, range) else values:
            if not isinstance(value, range):
                spans.append((operator.index(value), operator.index(value)))
            elif value.step != 1:
                spans += [(v, v) for v in value]
            else:
                spans.append((value.start, value.stop - 1))
        return cls.spanning(spans)

    @classmethod
    def between(cls, low: int, high: int) -> "Domain":
        return cls(((low, high),) if low <= high else ())

    @classmethod
    def only(cls, value: int) -> "Domain":
        return cls(((value, value),))

    @classmethod
    def spanning(cls, spans: Iterable[Interval]) -> "Domain":
        """The union of intervals, which may overlap or be empty."""
        merged: list[Interval] = []
        for low, high in sorted(spans):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(merged[-1][1], high)
            elif low <= high:
                merged.append((low, high))
        return cls(tuple(merged))

    @property
    def size(self) -> int:
        return sum([high - low + 1 for low, high in self.intervals])

    @property
    def low(self) -> int:
        return self.intervals[0][0]

    @property
    def high(self) -> int:
        return self.intervals[-1][1]

    @property
    def bounded(self) -> bool:
        return not self or (self.low >= -LARGEST and self.high <= LARGEST)

    def __bool__(self) -> bool:
        return bool(self.intervals)

    def __iter__(self) -> Iterator[int]:
        return (value for low, high in self.intervals for value in range(low, high + 1))

    def __contains__(self, value: int) -> bool:
        place = bisect_left(self.intervals, (value + 1,))
        return place > 0 and value <= self.intervals[place - 1][1]

    def __and__(self, other: "Domain") -> "Domain":
        common, k, theirs = [], 0, other.intervals
        for low, high in self.intervals:
            while k < len(theirs) and theirs[k][0] <= high:
                start, end = theirs[k]
                if end >= low:
                    common.append((max(low, start), min(high, end)))
                if end > high:
                    break
                k += 1
        return Domain(tuple(common))

    def __or__(self, other: "Domain") -> "Domain":
        return Domain.spanning(self.intervals + other.intervals)

    def __invert__(self) -> "Domain":
        walls = pairwise([(0, -INFINITY - 1), *self.intervals, (INFINITY + 1, 0)])
        return Domain(tuple([(a + 1, b - 1) for (_, a), (b, _) in walls if a + 1 < b]))

    def __sub__(self, other: "Domain") -> "Domain":
        return self & ~other

    def __le__(self, other: "Domain") -> bool:
        return self & other == self

    def within(self, low: int, high: int) -> "Domain":
        if low > high:
            return EMPTY
        spans = [(max(a, low), min(b, high)) for a, b in self.intervals if a <= high and b >= low]
        return Domain(tuple(spans))

    def preimage(self, scale: int, offset: int) -> "Domain":
        """The x for which `scale * x + offset` is in this domain."""
        if scale == 1:
            return Domain(tuple([(a - offset, b - offset) for a, b in self.intervals]))
        if scale == 0:
            return INTEGERS if offset in self else EMPTY
        ends = self.intervals if scale > 0 else [(b, a) for a, b in self.intervals]
        return Domain.spanning((-((offset - a) // scale), (b - offset) // scale) for a, b in ends)

    def nth(self, rank: int) -> int:
        """The value that has so many below it."""
        for low, high in self.intervals:
            if low + rank <= high:
                return low + rank
            rank -= high - low + 1
        raise IndexError(rank)

    def halves(self) -> tuple["Domain", "Domain"]:
        """For a domain of at least two values."""
        middle = self.nth(self.size // 2)
        return self.within(self.low, middle - 1), self.within(middle, self.high)


EMPTY = Domain(())
ZERO, ONE, BOOLEAN = Domain.only(0), Domain.only(1), Domain.between(0, 1)
INTEGERS = Domain.between(-INFINITY, INFINITY)
NOT_NEGATIVE = Domain.between(0, INFINITY)
