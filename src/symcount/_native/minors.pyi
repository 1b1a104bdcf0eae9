from collections.abc import Sequence

from symcount.support.limits import Budget

MAX_ORDER: int
LANE_ROWS: int
MAX_MODULUS: int

def glynn(matrix: Sequence[Sequence[int]], modulus: int, budget: Budget, /) -> list[int]:
    """Residues of 2^(n-1) times each minor, row by row. Takes more than LANE_ROWS rows."""
