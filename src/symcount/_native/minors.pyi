from collections.abc import Sequence

from symcount.limits import Budget

MAX_ORDER: int
LANE_ROWS: int
MAX_MODULUS: int
MAX_SLOTS: int

def glynn(matrix: Sequence[Sequence[int]], modulus: int, budget: Budget, /) -> list[int]:
    """Residues of 2^(n-1) times each minor, row by row. Takes more than LANE_ROWS rows."""

def sweep(
    steps: Sequence[Sequence[tuple[int, int, int, int]]],
    weights: Sequence[int],
    bits: int,
    budget: Budget,
    /,
) -> tuple[int, list[int]]:
    """The sum over all paths, and its derivative by each weight, if all are below 2^bits.

    A step is a list of moves. A move has the slots that it tests, those of them that are covered
    before it, those that are covered after it, and the index of its weight.
    """
