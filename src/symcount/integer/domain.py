"""Finite sets of integers, held as intervals so that a wide one costs nothing."""

import operator
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class Domain:
    """
    >>> domain = Domain.of([7, range(1, 4), 4])
    >>> domain.intervals, domain.size, 5 in domain
    (((1, 4), (7, 7)), 5, False)
    """

    intervals: tuple[tuple[int, int], ...]
    """Closed, rising, and with gaps between them."""

    @classmethod
    def of(cls, values: Iterable[int | range]) -> "Domain":
        spans = []
        for value in [values] if isinstance(values, range) else values:
            if not isinstance(value, range):
                spans.append((operator.index(value), operator.index(value)))
            elif value.step != 1:
                spans += [(v, v) for v in value]
            elif value:
                spans.append((value.start, value.stop - 1))
        merged: list[tuple[int, int]] = []
        for low, high in sorted(spans):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(merged[-1][1], high)
            else:
                merged.append((low, high))
        return cls(tuple(merged))

    @property
    def size(self) -> int:
        return sum(high - low + 1 for low, high in self.intervals)

    @property
    def low(self) -> int:
        return self.intervals[0][0]

    @property
    def high(self) -> int:
        return self.intervals[-1][1]

    def __bool__(self) -> bool:
        return bool(self.intervals)

    def __iter__(self) -> Iterator[int]:
        return (value for low, high in self.intervals for value in range(low, high + 1))

    def __contains__(self, value: int) -> bool:
        place = bisect_right(self.intervals, value, key=lambda interval: interval[0])
        return place > 0 and value <= self.intervals[place - 1][1]

    def __and__(self, other: "Domain") -> "Domain":
        common, k = [], 0
        for low, high in self.intervals:
            while k < len(other.intervals) and other.intervals[k][0] <= high:
                start, end = other.intervals[k]
                if end >= low:
                    common.append((max(low, start), min(high, end)))
                if end > high:
                    break
                k += 1
        return Domain(tuple(common))

    def without(self, values: Iterable[int]) -> "Domain":
        if not self:
            return self
        walls = [self.low - 1, *sorted(v for v in values if v in self), self.high + 1]
        return self & Domain.of(range(a + 1, b) for a, b in pairwise(walls))

    def within(self, low: int, high: int) -> "Domain":
        return self & Domain.of(range(low, high + 1))

    def preimage(self, scale: int, offset: int) -> "Domain":
        """The x for which `scale * x + offset` is in this domain. The scale is not 0."""
        sign, step = (1, scale) if scale > 0 else (-1, -scale)
        spans = (sorted((sign * (a - offset), sign * (b - offset))) for a, b in self.intervals)
        return Domain.of(range(-(-low // step), high // step + 1) for low, high in spans)
