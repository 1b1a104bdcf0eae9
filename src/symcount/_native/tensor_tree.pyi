from collections.abc import Sequence
from typing import TypeAlias

from symcount.support.limits import Budget

JOIN: int
MAX_ROWS: int
MAX_CELLS: int
MAX_ENTRY: int
MAX_MODULUS: int

_Shape: TypeAlias = tuple[int, Sequence[tuple[int, int]]]
_Trees: TypeAlias = Sequence[Sequence[int]]
_Priced: TypeAlias = tuple[list[int], float, float]

def vector_paths() -> list[str]: ...
def anneal(
    shape: _Shape,
    trees: _Trees,
    rounds: Sequence[int],
    coldness: float,
    first_seed: int,
    budget: Budget,
    /,
) -> list[_Priced]: ...
def halves(shape: _Shape, trees: _Trees, budget: Budget, /) -> list[tuple[_Priced, _Priced]]: ...
def permanents(
    shape: _Shape, trees: _Trees, weights: Sequence[int], modulus: int, path: str, budget: Budget, /
) -> list[tuple[int, bool]]:
    """For each tree a number, and whether it is the permanent or only congruent to it."""
