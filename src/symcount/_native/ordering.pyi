from collections.abc import Sequence

from symcount.support.limits import Budget

def search(
    neighbours: Sequence[Sequence[int]],
    growth: float,
    rounds: Sequence[int],
    first_seed: int,
    budget: Budget,
    /,
) -> list[list[int]]:
    """An order for each number of rounds, from consecutive seeds."""
