from collections.abc import Sequence

from symcount.limits import Budget

def count(
    primary: int,
    items: int,
    options: Sequence[Sequence[int]],
    weights: Sequence[int],
    colours: Sequence[tuple[int, int, int]],
    budget: Budget,
    /,
) -> tuple[int, int, int]:
    """The count, the entries in the memo at the end, and the entries evicted on the way.

    A colour is given as (option, item, colour).
    """
