"""FlatZinc's sets of integers, as ranges, so that a wide one costs nothing."""

from bisect import bisect_right
from collections.abc import Iterable

from symcount.limits import metered

Set = tuple[range, ...]
"""The ranges rise, have gaps between them, and are not empty."""

INFINITY = 2**200
"""Beyond any sum of products of two 64-bit numbers."""


def union(spans: Iterable[range]) -> Set:
    """
    >>> union([range(7, 9), range(1, 3), range(3, 4), range(5, 5)])
    (range(1, 4), range(7, 9))
    """
    merged: list[range] = []
    for span in metered(sorted(filter(None, spans), key=lambda span: span.start)):
        if merged and span.start <= merged[-1].stop:
            merged[-1] = range(merged[-1].start, max(merged[-1].stop, span.stop))
        else:
            merged.append(span)
    return tuple(merged)


def complement(spans: Set) -> Set:
    """
    >>> complement((range(1, 3), range(4, 9)))[1]
    range(3, 4)
    """
    starts = [-INFINITY, *(span.stop for span in spans)]
    stops = [*(span.start for span in spans), INFINITY]
    return union(map(range, starts, stops))


def includes(spans: Set, part: range) -> bool:
    place = bisect_right(spans, part.start, key=lambda span: span.start)
    return not part or (place > 0 and part.stop <= spans[place - 1].stop)


def is_finite(spans: Set) -> bool:
    return not spans or (spans[0].start > -INFINITY and spans[-1].stop < INFINITY)
