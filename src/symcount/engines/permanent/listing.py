"""Lists the matchings of a matrix, with no counts and no dead ends.

Idea: always hold a whole matching. With the rows above it fixed, a row can take another column
just if an alternating path leads from that column back to its own. So the last row that can still
take a new column does, and the rows below it start afresh.

Cost: at most one search of the entries for each row and matching, and mostly a few steps.
Source: Fukuda and Matsui, "Finding all the perfect matchings in bipartite graphs".

>>> list(listing(Matrix([{0: 1, 1: 1}, {0: 1, 1: 1, 2: 1}], spare=[1, 1, 0]), Budget()))
[[0, 2], [1, 2]]
"""

from collections.abc import Iterable, Iterator

from symcount.engines.permanent.blocks import match_rows
from symcount.engines.permanent.matrix import Columns, Matrix
from symcount.support.limits import Budget


def listing(matrix: Matrix, budget: Budget) -> Iterator[Columns]:
    """Those whose weight is not 0, of which there is at least one."""
    matching = _Matching(matrix, budget)
    tried: list[set[int]] = [set() for _ in matrix.rows]
    while True:
        yield matching.columns[: matrix.height]
        for i in reversed(range(matrix.height)):
            budget.tick()
            own = matching.columns[i]
            tried[i].add(own)
            if matching.exchange(own, (j for j in matrix.rows[i] if j not in tried[i]), fixed=i):
                break
            tried[i].clear()
        else:
            return


class _Matching:
    """One more row, after the others, owns all the columns that are left."""

    def __init__(self, matrix: Matrix, budget: Budget) -> None:
        owner = match_rows(matrix, budget) or {}
        optional = [j for j, weight in enumerate(matrix.spare) if weight]
        self._rows: list[Iterable[int]] = [*matrix.rows, optional]
        self._owner = [owner.get(j, matrix.height) for j in range(matrix.width)]
        self.columns = [*sorted(owner, key=owner.__getitem__), -1]
        for j, weight in enumerate(matrix.spare):
            if not weight and self._owner[j] == matrix.height:
                budget.tick()
                self.exchange(j, optional, fixed=0)

    def exchange(self, own: int, wanted: Iterable[int], fixed: int) -> bool:
        """The owner of a column swaps it for a wanted one, if the first rows can stay fixed."""
        owner = self._owner
        given_up: dict[int, int] = {}
        """For a column, the one that its next owner gives up."""
        asked = {owner[own]}
        queue = [(own, wanted)]
        for held, others in queue:
            for column in others:
                row = owner[column]
                if column == own:
                    self._rotate(own, {**given_up, own: held})
                    return True
                if row >= fixed and row not in asked:
                    asked.add(row)
                    given_up[column] = held
                    queue.append((column, self._rows[row]))
        return False

    def _rotate(self, start: int, given_up: dict[int, int]) -> None:
        cycle = [start]
        while given_up[cycle[-1]] != start:
            cycle.append(given_up[cycle[-1]])
        rows = [self._owner[given_up[column]] for column in cycle]
        for row, column in zip(rows, cycle, strict=True):
            self._owner[column], self.columns[row] = row, column
