from array import array

from symcount.support.limits import Budget

class Decomposed:
    @property
    def width(self) -> int: ...
    def count(self, rows_a_table: int, rows_in_all: int, budget: Budget, /) -> int | None: ...

def decompose(
    clauses: array[int],
    counted: bytes,
    weighted: array[int],
    values: list[int],
    widest: int,
    budget: Budget,
    /,
) -> Decomposed | None: ...
