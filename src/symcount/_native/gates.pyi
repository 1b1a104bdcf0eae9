from array import array

from symcount.support.limits import Budget

def collapse(
    clauses: array[int],
    counted: bytes,
    kept: bytes,
    most_inputs: int,
    budget: Budget,
    /,
) -> tuple[list[tuple[list[int], bytes]], list[int], array[int]]: ...
def propagate_units(
    clauses: array[int], variables: int, budget: Budget, /
) -> tuple[array[int], list[int]] | None: ...
