from collections.abc import Sequence
from typing import TypeAlias

from symcount.support.limits import Budget

_Rows: TypeAlias = Sequence[Sequence[tuple[float, Sequence[float], Sequence[float]]]]
"""Each row's choices: a weight, and the coarse and the fine summands for the columns' parts."""

FLOOR: float
MAX_MODULUS: int

def vector_paths() -> list[str]: ...
def real_sums(
    rows: _Rows, powers: Sequence[int], path: str, portion: tuple[int, int], budget: Budget, /
) -> list[float]:
    """For each range of terms in turn, their sum and that of their magnitudes."""

def complex_sums(
    rows: _Rows, powers: Sequence[int], path: str, portion: tuple[int, int], budget: Budget, /
) -> list[float]:
    """For each range of terms in turn, both parts of their sum, and the sum of their magnitudes."""

def sizes(
    one_in: int,
    rows: _Rows,
    powers: Sequence[int],
    path: str,
    portion: tuple[int, int],
    budget: Budget,
    /,
) -> list[float]:
    """For each range of complex terms, their total size, as one in so many of them suggest it."""

def residue_sums(
    modulus: int,
    rows: _Rows,
    powers: Sequence[int],
    path: str,
    portion: tuple[int, int],
    budget: Budget,
    /,
) -> list[float]:
    """A residue for each range of terms. Weights and summands must be reduced by the modulus."""
