from array import array

from symcount.support.limits import Budget

def clause_count(clauses: array[int], /) -> int: ...
def longest_clause(clauses: array[int], /) -> int: ...
def simplify(
    clauses: array[int], counted: bytes, budget: Budget, /
) -> tuple[array[int], list[int], list[int]] | None: ...
def split(
    clauses: array[int], variables: int, budget: Budget, /
) -> list[tuple[array[int], array[int]]]: ...
def count_if_easy(
    clauses: array[int],
    counted: bytes,
    weighted: array[int],
    values: list[int],
    patience: int,
    budget: Budget,
    /,
) -> int | None: ...
