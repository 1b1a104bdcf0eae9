from collections.abc import Sequence

from symcount.limits import Budget

MAX_ORDER: int
LANE_ROWS: int
MAX_FACTOR: int
MAX_MODULUS: int
SIEVE_ROWS: int
MAX_SIEVE_NORM: int

def vector_paths() -> list[str]:
    """The instruction sets that this processor can run, fastest first."""

def sieve(matrix: Sequence[Sequence[int]], bits: int, path: str, budget: Budget, /) -> int:
    """The permanent, given that its magnitude is below 2^bits."""

def residues(
    matrix: Sequence[Sequence[int]], moduli: Sequence[int], path: str, budget: Budget, /
) -> list[int]:
    """For each modulus, a number congruent to 2^(n-1) times the permanent."""
