"""An order written with a variable for each element and position.

Idea: the model is a permutation, and each precedence rules out the pairs of cells in which the
first element is the later. So for one such pair of elements, the number of conflicts of a cell
tells its position. All conflicts are then compared with the pattern, in one direction or the other.
Reading the positions backwards reverses every precedence, which keeps the count.
"""

from functools import partial
from itertools import combinations, islice

from symcount.rules.permutation import Permutation
from symcount.rules.recognition import Recognised
from symcount.structures.numbered_labelling import NumberedLabelling

Patterns = dict[tuple[int, int], list[int]]
"""For two elements and each column of the first, the columns that the second may not take."""

_SAMPLES = 8


def recognise_position_order(grid: Permutation) -> Recognised | None:
    """Takes the rows as the elements."""
    size = grid.size
    patterns = {
        (a, b): pattern
        for a, b in combinations(range(size), 2)
        if any(pattern := [grid.against(a, column, b) for column in range(size)])
    }
    everything = [(1 << size) - 1 - (1 << column) for column in range(size)]
    if any(_fits(grid, pair, pattern, everything) for pair, pattern in patterns.items()):
        return Recognised(NumberedLabelling(2, [(0, 1), (1, 0)], 2))
    for (a, b), sample in islice(patterns.items(), _SAMPLES):
        # Files leave out the conflicts of a cell that a unit clause rules out.
        filled = [
            others if not grid.allowed[a] >> column & 1 else mask | others & ~grid.allowed[b]
            for column, (mask, others) in enumerate(zip(sample, everything, strict=True))
        ]
        for pattern in (sample, filled):
            ranked = sorted((mask.bit_count(), column) for column, mask in enumerate(pattern))
            columns = [column for _, column in ranked]
            if order := _order(grid, patterns, columns):
                return Recognised(order, grid.factor, partial(_choices, grid, columns))
    return None


def _choices(grid: Permutation, columns: list[int]) -> list[tuple[int, int]]:
    return [(abs(row[column]), int(row[column] > 0)) for row in grid.cells for column in columns]


def _order(grid: Permutation, patterns: Patterns, columns: list[int]) -> NumberedLabelling | None:
    """The order, if the columns are the positions in this sequence."""
    size = grid.size
    earlier, later, passed = [0] * size, [0] * size, 0
    for column in columns:
        earlier[column] = passed
        passed |= 1 << column
        later[column] = (1 << size) - 1 - passed
    arcs = []
    for (a, b), pattern in patterns.items():
        if _fits(grid, (a, b), pattern, earlier):
            arcs.append((a, b))
        elif _fits(grid, (a, b), pattern, later):
            arcs.append((b, a))
        else:
            return None
    allowed = [sum((mask >> c & 1) << k for k, c in enumerate(columns)) for mask in grid.allowed]
    for a, b in arcs:  # The arcs say as much, and engines are faster with all labels allowed.
        allowed[a] |= 1 << size - 1
        allowed[b] |= 1
    restricted = any(mask.bit_count() < size for mask in allowed)
    return NumberedLabelling(size, arcs, size, allowed if restricted else None)


def _fits(grid: Permutation, pair: tuple[int, int], pattern: list[int], wanted: list[int]) -> bool:
    """Whether two patterns agree on the cells that are allowed."""
    first, second = (grid.allowed[element] for element in pair)
    return not any(first >> c & 1 and (pattern[c] ^ wanted[c]) & second for c in range(grid.size))
