from array import array

from symcount.support.limits import Budget

def levels_by_index(one: int, variables: list[tuple[int, int]], /) -> list[int] | None: ...
def read_cudd(
    function: int, one: int, levels: array[int], budget: Budget, /
) -> tuple[array[int], int]: ...
def level_weights(
    cells: array[int], root: int, counted: int, budget: Budget, /
) -> list[tuple[int, int]]: ...
def counting_bits(
    cells: array[int], root: int, counted: array[int], budget: Budget, /
) -> tuple[array[int], list[int]]: ...
