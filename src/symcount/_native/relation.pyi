from array import array

from symcount.limits import Budget

def read_dddmp(path: str, levels: array[int], budget: Budget, /) -> tuple[array[int], int]: ...
def counting_bits(
    cells: array[int], root: int, counted: array[int], budget: Budget, /
) -> tuple[array[int], list[int]]: ...
