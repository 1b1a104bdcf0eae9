"""Quasigroups with holes: random Latin squares with some cells erased."""

import random
from collections import defaultdict
from itertools import combinations, product
from typing import TypeAlias

Square: TypeAlias = list[list[int | None]]


def with_holes(order: int, share: float, seed: int, balanced: bool) -> Square:
    """Balanced holes, as many in each row and column to within one, make much harder squares."""
    rng = random.Random(seed)
    square, pattern = _latin_square(order, rng), _latin_square(order, rng)
    cells = rng.sample(list(product(range(order), repeat=2)), order**2)
    if balanced:
        cells.sort(key=lambda cell: pattern[cell[0]][cell[1]])
    for i, j in cells[: round(share * order**2)]:
        square[i][j] = None
    return square


def _latin_square(order: int, rng: random.Random) -> Square:
    square: Square = []
    for _ in range(order):
        square.append(_next_row(square, order, rng))
    return square


def _next_row(rows: Square, order: int, rng: random.Random) -> list[int | None]:
    """A random matching of columns to unused values. Every Latin rectangle has one."""
    free = [sorted(set(range(order)) - {row[j] for row in rows}) for j in range(order)]
    holder: dict[int, int] = {}

    def place(column: int, seen: set[int]) -> bool:
        for value in rng.sample(free[column], len(free[column])):
            if value not in seen:
                seen.add(value)
                if value not in holder or place(holder[value], seen):
                    holder[value] = column
                    return True
        return False

    for column in rng.sample(range(order), order):
        place(column, set())
    return sorted(holder, key=holder.__getitem__)


def clauses(square: Square) -> list[list[int]]:
    """Pairwise exactly-one groups for cells, rows and columns, over what the clues leave open."""
    order = len(square)
    columns = list(zip(*square, strict=True))
    candidates = [
        (i, j, value)
        for i, j, value in product(range(order), repeat=3)
        if square[i][j] is None and value not in square[i] and value not in columns[j]
    ]
    groups = defaultdict(list)
    for variable, (i, j, value) in enumerate(candidates, 1):
        for key in [("cell", i, j), ("row", i, value), ("column", j, value)]:
            groups[key].append(variable)
    conflicts = [[-a, -b] for group in groups.values() for a, b in combinations(group, 2)]
    return [*groups.values(), *conflicts]
