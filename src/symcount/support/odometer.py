"""A Cartesian product that lists no factor in advance, as `itertools.product` would."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

_MOST_REMEMBERED = 1_000


def odometer(starts: Sequence[Callable[[], Iterator[T]]]) -> Iterator[Sequence[T]]:
    """Each start gives the same items, at least one, whenever it is called.

    >>> ["".join(each) for each in odometer([lambda: iter("ab"), lambda: iter("xy")])]
    ['ax', 'ay', 'bx', 'by']
    """
    wheels = list(map(_round_and_round, starts))
    shown = [next(wheel)[1] for wheel in wheels]
    while True:
        yield tuple(shown)
        for k in reversed(range(len(wheels))):
            place, shown[k] = next(wheels[k])
            if place:
                break
        else:
            return


def _round_and_round(start: Callable[[], Iterator[T]]) -> Iterator[tuple[int, T]]:
    """The items with their places. A few are remembered, as a start may cost much."""
    seen = []
    for place, item in enumerate(start()):
        if place <= _MOST_REMEMBERED:
            seen.append(item)
        yield place, item
    while True:
        yield from enumerate(seen if len(seen) <= _MOST_REMEMBERED else start())
