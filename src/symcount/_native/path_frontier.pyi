from collections.abc import Sequence

from symcount.support.limits import Budget

MAX_SLOTS: int

def run(
    vertices: int,
    edges: Sequence[tuple[int, int, int, int]],
    directed: bool,
    ends: tuple[int, int] | None,
    required: Sequence[int],
    max_length: int | None,
    by_length: bool,
    least_length: int,
    stride: int,
    prune: bool,
    twins: Sequence[Sequence[Sequence[int]]],
    budget: Budget,
    /,
) -> tuple[list[int], int, int]:
    """The coefficients, the states of the largest layer, and the states of all layers.

    An edge is its two vertices, its weight and its length. Where lengths matter, coefficient i is
    for the length `least_length + i * stride`.
    """
