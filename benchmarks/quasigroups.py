"""Quasigroups with holes: random Latin squares with some cells erased."""

import random
from collections import Counter, defaultdict
from itertools import combinations, product
from typing import TypeAlias

Square: TypeAlias = list[list[int | None]]


def with_holes(order: int, share: float, seed: int, balanced: bool) -> Square:
    """Holes that are balanced over rows, columns and values make much harder squares."""
    rng = random.Random(seed)
    square: Square = [list(row) for row in _latin_square(order, rng)]
    pattern = _latin_square(order, rng)
    cells = rng.sample(list(product(range(order), range(order))), order**2)
    if balanced:
        cells.sort(key=lambda cell: pattern[cell[0]][cell[1]])
    holes = cells[: round(share * order**2)]
    if balanced:
        _balance_values(square, holes, rng)
    for i, j in holes:
        square[i][j] = None
    return square


def _balance_values(square: Square, holes: list[tuple[int, int]], rng: random.Random) -> None:
    """Lets pairs of holes trade columns, where that makes the erased values no less even."""
    erased, taken = Counter(square[i][j] for i, j in holes), set(holes)
    for _ in range(20 * len(holes)):
        a, b = rng.sample(range(len(holes)), 2)
        old = holes[a], holes[b]
        new = (old[0][0], old[1][1]), (old[1][0], old[0][1])
        after = erased.copy()
        after.subtract(square[i][j] for i, j in old)
        after.update(square[i][j] for i, j in new)
        if taken.isdisjoint(new) and _unevenness(after) <= _unevenness(erased):
            holes[a], holes[b] = new
            erased = after
            taken ^= {*old, *new}


def _unevenness(erased: Counter[int | None]) -> int:
    return sum(times**2 for times in erased.values())


def _latin_square(order: int, rng: random.Random) -> list[list[int]]:
    square: list[list[int]] = []
    for _ in range(order):
        square.append(_next_row(square, order, rng))
    return square


def _next_row(rows: list[list[int]], order: int, rng: random.Random) -> list[int]:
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
