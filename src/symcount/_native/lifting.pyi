from array import array

from symcount.limits import Budget

GUESSES: int

def guess(
    rank: int,
    clauses: array[int],
    members: array[int],
    counted: bytes,
    merged: bytes,
    budget: Budget,
    /,
) -> list[int]: ...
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
) -> tuple[array[int], array[int], array[int]]: ...
