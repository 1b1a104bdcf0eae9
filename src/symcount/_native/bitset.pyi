from array import array
from collections.abc import Sequence

from symcount._native.compiled import Compiled
from symcount.support.limits import Budget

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

def branches(
    primary: int,
    items: int,
    starts: array[int],
    entries: array[int],
    colours: array[int],
    wanted: int,
    budget: Budget,
    /,
) -> list[list[int]]:
    """About so many sets of options, most work first. Each cover holds exactly one of the sets."""

def count(
    primary: int,
    items: int,
    starts: array[int],
    entries: array[int],
    colours: array[int],
    weights: Sequence[int],
    branches: Sequence[Sequence[int]],
    tasks: int,
    budget: Budget,
    /,
) -> int:
    """The weighted sum of the covers that hold a branch. No weights means that all are 1."""

def compile(
    primary: int,
    items: int,
    starts: array[int],
    entries: array[int],
    colours: array[int],
    weights: Sequence[int],
    tasks: int,
    budget: Budget,
    /,
) -> Compiled:
    """The choices are the options. It keeps the sums of about so many tasks."""
