from collections.abc import Sequence

from symcount.support.limits import Budget

def count(
    edges: Sequence[tuple[int, int]],
    directed: bool,
    required: Sequence[bool],
    ends: tuple[int, int] | None,
    weights: Sequence[int],
    lengths: Sequence[int],
    limit: int,
    budget: Budget,
) -> list[int]:
    """The total weight of each length: of the paths between the ends, or without ends of cycles."""
