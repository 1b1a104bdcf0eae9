from collections.abc import Sequence

from symcount.support.limits import Budget

MAX_ORDER: int
LANE_ROWS: int
MAX_FACTOR: int
MAX_MODULUS: int
SIEVE_ROWS: int
MAX_SIEVE_NORM: int
MAX_SIEVE_MINOR_BITS: int

def vector_paths() -> list[str]:
    """The instruction sets that this processor can run, fastest first."""

def shifts(matrix: Sequence[Sequence[int]], budget: Budget, /) -> list[int]:
    """The shifts that `sieve` would choose."""

def sieve(
    matrix: Sequence[Sequence[int]],
    bits: int,
    path: str,
    budget: Budget,
    portion: tuple[int, int] = (0, 1),
    shifts: Sequence[int] | None = None,
) -> int:
    """The permanent, given that its magnitude is below 2^bits.

    The portion (i, n) is the i-th of n stretches of the Gray code. Under the same shifts, the n
    results add up to the permanent modulo 2^(bits + 1).
    """

def sieve_minors(
    matrix: Sequence[Sequence[int]], bits: int, path: str, budget: Budget, /
) -> list[int]:
    """Row by row. Those that fit so many bits and a sign are exact."""

def residues(
    matrix: Sequence[Sequence[int]],
    moduli: Sequence[int],
    path: str,
    budget: Budget,
    portion: tuple[int, int] = (0, 1),
) -> list[int]:
    """For each modulus, a number congruent to 2^(n-1) times the permanent, or a portion of it."""
