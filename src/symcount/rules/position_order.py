"""An order written with a variable for each element and position.

Idea: the model is a permutation, and each precedence rules out the pairs of cells in which the
first element is the later. So each pair of elements with conflicts votes on which of two columns is
the earlier position. Given the positions, a precedence holds if all cells that break it conflict,
and every conflict must follow from the precedences. Reading the positions backwards reverses every
precedence, which keeps the count.
"""

from functools import partial
from itertools import accumulate, combinations, permutations

from symcount.rules.permutation import Permutation
from symcount.rules.recognition import Recognised
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import metered, step

Patterns = dict[tuple[int, int], list[int]]
"""For two elements and each column of the first, the columns that the second may not take."""


def recognise_position_order(grid: Permutation) -> Recognised | None:
    """Takes the rows as the elements."""
    size, allowed = grid.size, grid.allowed
    patterns: Patterns = {}
    for a, b in combinations(range(size), 2):
        step(size)
        pattern = [grid.against(a, c, b) & allowed[b] * (allowed[a] >> c & 1) for c in range(size)]
        if any(pattern):
            patterns[a, b] = pattern
    if not patterns:
        return None
    columns = _columns_in_turn(grid, patterns)
    order = _order(grid, patterns, columns)
    return Recognised(order, grid.factor, partial(_choices, grid, columns)) if order else None


def _choices(grid: Permutation, columns: list[int]) -> list[tuple[int, int]]:
    """A cell that is gone stands for a value that variable 0 never has."""
    return [(abs(row[column]), int(row[column] >= 0)) for row in grid.cells for column in columns]


def _columns_in_turn(grid: Permutation, patterns: Patterns) -> list[int]:
    """A guess. A pair's votes are reversed if that suits those before, and the surest go first."""
    import numpy as np  # It takes a while to load.

    size = grid.size

    def matrix(masks: list[int]) -> "np.ndarray":
        step(size)
        flat = b"".join(mask.to_bytes(size // 8 + 1, "little") for mask in masks)
        rows = np.frombuffer(flat, np.uint8).reshape(size, -1)
        return np.unpackbits(rows, axis=1, count=size, bitorder="little").astype(np.int8)

    allowed, ballots = matrix(grid.allowed), []
    for (a, b), pattern in patterns.items():
        fits = np.outer(allowed[a], allowed[b]) - 2 * matrix(pattern)
        ballots.append(fits - fits.T)
    before = np.zeros((size, size), np.int64)
    while ballots:
        agreements = [int(np.vdot(before, ballot)) for ballot in metered(ballots)]
        if not (surest := max(map(abs, agreements))):
            agreements[0] = surest = 1
        waiting = []
        for ballot, agreement in zip(ballots, agreements, strict=True):
            if 2 * abs(agreement) > surest:
                before += ballot if agreement > 0 else -ballot
            else:
                waiting.append(ballot)
        ballots = waiting
    columns, left = [], list(range(size))
    while left:
        objections = before[np.ix_(left, left)].clip(min=0).sum(axis=0)
        columns.append(left.pop(int(objections.argmin())))
    return columns


def _order(grid: Permutation, patterns: Patterns, columns: list[int]) -> NumberedLabelling | None:
    """The order, if the columns are the positions in this sequence.

    Each precedence narrows the positions that are in reach, and only cells in reach have to fit.
    """
    size = grid.size
    passed = list(accumulate((1 << column for column in columns), initial=0))

    def precedes(a: int, b: int) -> bool:
        return not any(
            possible[b] & passed[position] & ~grid.against(a, column, b)
            for position, column in metered(enumerate(columns))
            if possible[a] >> column & 1
        )

    possible: list[int] = []
    narrowed = grid.allowed
    while narrowed != possible:
        possible = narrowed
        arcs = [pair for pair in permutations(range(size), 2) if precedes(*pair)]
        above, below = _closure(size, arcs), _closure(size, [(b, a) for a, b in arcs])
        if any(above[a] >> a & 1 for a in range(size)):
            return NumberedLabelling(size, arcs, size)
        in_reach = [
            passed[size - above[a].bit_count()] & ~passed[below[a].bit_count()] for a in range(size)
        ]
        narrowed = [mask & reach for mask, reach in zip(possible, in_reach, strict=True)]

    for (a, b), pattern in patterns.items():
        between = (above[a] & below[b] | above[b] & below[a]).bit_count()
        for position, column in metered(enumerate(columns)):
            free = possible[b] * (possible[a] >> column & 1)
            if above[a] >> b & 1:
                free &= ~passed[min(position + between + 1, size)]
            elif below[a] >> b & 1:
                free &= passed[max(position - between, 0)]
            if pattern[column] & free:
                return None

    if possible == in_reach:  # Engines are faster with all labels allowed.
        return NumberedLabelling(size, arcs, size)
    allowed = [sum((mask >> c & 1) << k for k, c in enumerate(columns)) for mask in possible]
    return NumberedLabelling(size, arcs, size, allowed)


def _closure(size: int, arcs: list[tuple[int, int]]) -> list[int]:
    """For each element, a bit for each that the arcs lead to."""
    reached = [0] * size
    for a, b in arcs:
        reached[a] |= 1 << b
    for middle in range(size):
        step(size)
        reached = [mask | reached[middle] if mask >> middle & 1 else mask for mask in reached]
    return reached
