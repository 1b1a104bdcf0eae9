from collections.abc import Sequence

from symcount.support.limits import Budget

MAX_ORDER: int
LANE_ROWS: int
MAX_MODULUS: int
MAX_SLOTS: int

def glynn(matrix: Sequence[Sequence[int]], modulus: int, budget: Budget, /) -> list[int]:
    """Residues of 2^(n-1) times each minor, row by row. Takes more than LANE_ROWS rows."""

def sweep(
    steps: Sequence[Sequence[tuple[int, int, int, int]]],
    tables: Sequence[Sequence[int]],
    wanted: int,
    bits: int,
    budget: Budget,
    /,
) -> list[tuple[int, list[int]]]:
    """For each table of weights, the sum over all paths and its derivative by the first `wanted`.

    All must be below 2^bits. A step is a list of moves. A move has the slots that it tests, those
    of them that are covered before it, those that are covered after it, and its weight's index.
    """
