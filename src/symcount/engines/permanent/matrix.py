"""The form in which permanent engines see a matrix: integers, and no more rows than columns."""

from dataclasses import dataclass
from math import factorial

Columns = list[int]
"""A matching, by the column of each row."""


@dataclass(frozen=True)
class Matrix:
    """Its value is a sum over the ways to give each row a column of its own.

    A way weighs the product of its entries and of `spare[j]` for each column j that it leaves.
    So a wide matrix whose spare weights are all 1 has the usual rectangular permanent.
    """

    rows: list[dict[int, int]]
    """The non-zero entries of each row, by column."""
    spare: list[int]

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.spare)

    def squared(self) -> tuple[list[list[int]], int]:
        """A full square matrix, and the number by which its permanent exceeds this value.

        >>> Matrix([{0: 5}], spare=[1, 2, 3]).squared()
        ([[5, 0, 0], [1, 2, 3], [1, 2, 3]], 2)
        """
        missing = self.width - self.height
        full = [[row.get(j, 0) for j in range(self.width)] for row in self.rows]
        return full + [list(self.spare) for _ in range(missing)], factorial(missing)
