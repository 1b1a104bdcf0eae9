"""A matrix as its distinct rows and columns, and the terms of Glynn's formula over those.

Idea: if k of a row's m copies take the sign -1, they add m - 2k times that row to the sums of the
columns, in C(m, k) ways. A column with c copies gives the c-th power of its sum.

Source: Kan, "From moments of sum to moments of product"; Chin and Huh, "Generalized concurrence in
boson sampling".

>>> repeats(Matrix([{0: 1, 1: 2}, {0: 1, 1: 2}], spare=[0, 0]))
Repeats(rows=[[1, 2]], copies=[2], powers=[1, 1], missing=0)
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import prod
from typing import NamedTuple

from symcount.engines.permanent.matrix import Matrix

_MOST_TERMS = 2**60
_MOST_DISTINCT_ROWS = 61

_Line = frozenset[tuple[int, int]]


class Repeats(NamedTuple):
    """A square matrix. Its rows and columns are in ascending order of their copies."""

    rows: list[list[int]]
    copies: list[int]
    """Of each row."""
    powers: list[int]
    """The copies of each column."""
    missing: int
    """The permanent exceeds the value of the Matrix by the factorial of this."""

    @property
    def order(self) -> int:
        return sum(self.copies)

    @property
    def terms(self) -> int:
        return prod(copies + 1 for copies in self.copies[1:]) * self.copies[0]

    @property
    def products(self) -> int:
        """The multiplications in a term."""
        return sum(1 if c == 1 else c.bit_length() + c.bit_count() for c in self.powers)

    def choices(self, row: int) -> Iterator[tuple[int, int]]:
        """Signed numbers of ways, each with the multiple of the row that it adds to the sums.

        One copy of the first row keeps its sign, so the terms add up to 2^(n-1) permanents.
        """
        copies = self.copies[row]
        free, ways = copies - (row == 0), 1
        for negated in range(free + 1):
            yield ways, copies - 2 * negated
            ways = -ways * (free - negated) // (negated + 1)


def repeats(matrix: Matrix) -> Repeats | None:
    """The matrix or its transpose, whichever is less work. None if both have too many terms."""
    if _are_varied(matrix.rows[: 2 * _MOST_DISTINCT_ROWS]):
        return None
    missing = matrix.width - matrix.height
    rows = Counter(frozenset(row.items()) for row in matrix.rows)
    if missing:
        rows[frozenset((j, weight) for j, weight in enumerate(matrix.spare) if weight)] += missing
    distinct = sorted(rows, key=rows.__getitem__)
    entries = _columns(distinct)
    columns = Counter(entries.get(j, ()) for j in range(matrix.width))
    if not 0 < min(len(rows), len(columns)) <= _MOST_DISTINCT_ROWS:
        return None
    copies, powers = sorted(rows.values()), sorted(columns.values())
    sparse = map(dict, sorted(columns, key=columns.__getitem__))
    full = [[column.get(i, 0) for i in range(len(rows))] for column in sparse]
    sides = [
        Repeats([list(row) for row in zip(*full, strict=True)], copies, powers, missing),
        Repeats(full, powers, copies, missing),
    ]
    feasible = (side for side in sides if side.terms <= _MOST_TERMS)
    return min(feasible, key=lambda side: side.terms * side.products, default=None)


def _are_varied(some_rows: list[dict[int, int]]) -> bool:
    """Whether these alone have too many distinct rows and columns, as in most large matrices."""
    rows = {frozenset(row.items()) for row in some_rows}
    return min(len(rows), len(set(_columns(rows).values()))) > _MOST_DISTINCT_ROWS


def _columns(rows: Iterable[_Line]) -> dict[int, tuple[tuple[int, int], ...]]:
    columns = defaultdict(list)
    for i, row in enumerate(rows):
        for j, entry in row:
            columns[j].append((i, entry))
    return {j: tuple(entries) for j, entries in columns.items()}
