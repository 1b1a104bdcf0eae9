"""Splits a matrix into independent blocks, without the entries that no matching can use.

Idea: fix one matching of all rows, and let a column point to the other columns of its row. Columns
that reach an unmatched column may be left, and form the wide part. Of the others, each strong
component is a square block, and the entries between components are of no use.

Cost: one maximum matching, then linear.
Source: Dulmage and Mendelsohn, "Coverings of Bipartite Graphs".
"""

from collections.abc import Iterator
from typing import NamedTuple

from symcount.engines.permanent.matrix import Matrix
from symcount.support.graphs import components, strong_components
from symcount.support.limits import Budget


class Block(NamedTuple):
    matrix: Matrix
    rows: list[int]
    columns: list[int]
    """Where its lines are in the whole."""


def split(matrix: Matrix, budget: Budget) -> list[Block] | None:
    """Blocks whose values multiply to the matrix's, or None if some row finds no column."""
    owner = match_rows(matrix, budget)
    if owner is None:
        return None
    unmatched = matrix.width
    arcs = [list(matrix.rows[owner[j]]) if j in owner else [unmatched] for j in range(unmatched)]
    # A wide part is strongly connected through one more vertex, which reaches every column.
    arcs.append(list(range(unmatched)))
    blocks: list[Block] = []
    for columns in strong_components(arcs):
        inside = set(columns) - {unmatched}
        rows = [owner[j] for j in sorted(inside) if j in owner]
        if unmatched in columns:
            blocks += _connected(matrix, rows, inside)
        else:
            blocks.append(_block(matrix, rows, inside))
    return blocks


def _connected(matrix: Matrix, rows: list[int], columns: set[int]) -> Iterator[Block]:
    kept = [[j for j in matrix.rows[i] if j in columns] for i in rows]
    kept += [[j] for j in sorted(columns)]
    for numbers in components(kept):
        inside = {j for number in numbers for j in kept[number]}
        yield _block(matrix, [rows[number] for number in numbers if number < len(rows)], inside)


def _block(matrix: Matrix, rows: list[int], columns: set[int]) -> Block:
    place = {j: new for new, j in enumerate(sorted(columns))}
    entries = [{place[j]: entry for j, entry in matrix.rows[i].items() if j in place} for i in rows]
    return Block(Matrix(entries, [matrix.spare[j] for j in place]), rows, list(place))


def match_rows(matrix: Matrix, budget: Budget) -> dict[int, int] | None:
    """The row of each matched column, by augmenting paths that share their marks in a round."""
    owner: dict[int, int] = {}
    waiting = sorted(range(matrix.height), key=lambda i: len(matrix.rows[i]))
    while waiting:
        seen: set[int] = set()
        failed = [i for i in waiting if not _augment(matrix.rows, i, owner, seen, budget)]
        if len(failed) == len(waiting):
            return None
        waiting = failed
    return owner


def _augment(
    rows: list[dict[int, int]], first: int, owner: dict[int, int], seen: set[int], budget: Budget
) -> bool:
    budget.tick()
    came_from: dict[int, tuple[int, int | None]] = {}
    reached: list[tuple[int, int | None]] = [(first, None)]
    for row, held in reached:
        for column in rows[row]:
            if column not in owner:
                owner[column] = row
                while held is not None:
                    owner[held], held = came_from[held]
                return True
        for column in rows[row]:
            if column not in seen:
                seen.add(column)
                came_from[column] = row, held
                reached.append((owner[column], column))
    return False
