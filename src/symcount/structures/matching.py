"""Weighted matchings of a bipartite graph: what a permanent counts, in its widest form."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from symcount.support.numbers import Number, several

Place = tuple[int, int]
"""The row and the column of an entry."""


@dataclass(frozen=True)
class Matchings:
    """A sum over the sets of entries of which no two share a row or a column.

    A set weighs the product of its entries and of the spare weights of the lines that it leaves.
    So a line with a spare weight of 0 must be matched, and one with 1 may be left.
    """

    rows: Sequence[Mapping[int, Number]]
    """The non-zero entries of each row, by column."""
    spare_rows: Sequence[Number]
    spare_columns: Sequence[Number]

    def without(
        self, rows: Container[int], columns: Container[int], entries: Iterable[Place] = ()
    ) -> "Matchings":
        """The lines that remain keep their order, and are numbered anew."""
        others = [j for j in range(len(self.spare_columns)) if j not in columns]
        place = {j: new for new, j in enumerate(others)}
        kept = {
            i: {place[j]: entry for j, entry in row.items() if j in place}
            for i, row in enumerate(self.rows)
            if i not in rows
        }
        for i, j in entries:
            if i in kept and j in place:
                del kept[i][place[j]]
        spare_columns = [self.spare_columns[j] for j in others]
        return Matchings(list(kept.values()), [self.spare_rows[i] for i in kept], spare_columns)

    def __str__(self) -> str:
        if not self.spare_columns and any(self.spare_rows):
            return f"{several(len(self.rows), 'group')} of choices, with nothing left to match"
        entries = several(sum(map(len, self.rows)), "entry", "entries")
        return f"{len(self.rows)} x {len(self.spare_columns)} matrix with {entries}"
