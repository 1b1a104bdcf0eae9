from array import array
from collections.abc import Sequence

from symcount.limits import Budget

def estimate(
    primary: int,
    items: int,
    starts: array[int],
    entries: array[int],
    colours: array[int],
    budget: Budget,
    /,
) -> float:
    """The work of the search, in about nanoseconds."""

def count(
    primary: int,
    items: int,
    starts: array[int],
    entries: array[int],
    colours: array[int],
    weights: Sequence[int],
    tasks: int,
    budget: Budget,
    /,
) -> int:
    """The weighted sum of the covers. No weights means that all are 1."""
