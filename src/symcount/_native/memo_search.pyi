from collections.abc import Sequence

from symcount._native.compiled import Compiled
from symcount.support.limits import Budget

class Notes:
    """What an attempt leaves to the next on the same problem. For one call at a time."""

def count(
    primary: int,
    items: int,
    options: Sequence[Sequence[int]],
    weights: Sequence[int],
    colours: Sequence[tuple[int, int, int]],
    notes: Notes,
    budget: Budget,
    /,
) -> tuple[int, int, int]:
    """The count, the entries in the memo at the end, and the entries evicted on the way.

    A colour is given as (option, item, colour).
    """

def compile(
    primary: int,
    items: int,
    options: Sequence[Sequence[int]],
    weights: Sequence[int],
    colours: Sequence[tuple[int, int, int]],
    budget: Budget,
    /,
) -> Compiled:
    """The choices are the options."""
