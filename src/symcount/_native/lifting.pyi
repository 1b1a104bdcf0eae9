from array import array
from collections.abc import Callable
from typing import TypeAlias

from symcount.support.limits import Budget

_Guess: TypeAlias = Callable[[array[int], array[int], bytes, bytes, Budget], list[int]]

demands: _Guess
demands_with_merged: _Guess
unwanted_literals: _Guess
lone_pairs: _Guess
merged_variables: _Guess
long_clauses: _Guess
exact_triples: _Guess
remaining_variables: _Guess

def peel(
    clauses: array[int],
    plain: array[int],
    members: array[int],
    counted: bytes,
    weighted: array[int],
    values: list[int],
    budget: Budget,
    /,
) -> tuple[list[tuple[list[int], list[int]]], array[int], array[int]] | None: ...
def find_cliques(
    clauses: array[int], groups: array[int], members: array[int], budget: Budget, /
) -> tuple[array[int], array[int], array[int], list[int]]: ...
def holders(groups: array[int], literals: array[int], names: list[int], /) -> list[tuple[int, ...]]:
    """For each literal, the names of the groups that hold it."""
