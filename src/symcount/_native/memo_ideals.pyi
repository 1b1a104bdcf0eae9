from symcount.support.limits import Budget

_Outline = tuple[int, int, list[list[int]], list[int]]

def count(outline: _Outline, bits: int, budget: Budget, /) -> tuple[int, int]:
    """The count, which must be below 2^bits, and how many sets were remembered."""
