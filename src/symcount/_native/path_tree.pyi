from collections.abc import Sequence

from symcount.support.limits import Budget

MOST_SLOTS: int

def count(
    vertices: int,
    edges: Sequence[tuple[int, int, int, int]],
    directed: bool,
    cycles: bool,
    ends: tuple[int, int] | None,
    required: Sequence[int],
    max_length: int,
    budget: Budget,
    /,
) -> list[int]:
    """By length. Vertices are numbered as they are eliminated; edges have a weight and a length."""
