"""How many arguments give each value of a function that is a vector of BDDs.

Idea: walk down all the bits together, level by level. Arguments that have reached the same node in
every bit are merged, so the states are the nodes of the function's diagram with integer leaves.

Cost: the number of bits, for each state on each level.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from symcount.engines.relation.tables import Table, read_table
from symcount.structures.relation import Function
from symcount.support.limits import Budget

_LOW, _HIGH = 1, 2
_BYTES_PER_STATE, _BYTES_PER_BIT = 300, 80


def histogram(bits: Sequence[Function], variables: int, budget: Budget) -> dict[int, int]:
    """By ascending value, over so many variables, which include the support."""
    tables = [read_table(bit, budget) for bit in bits]
    states = {tuple(table.root for table in tables): 1 << variables}
    for level in sorted({level for table in tables for level in table.cells[::3]}):
        if 2 * len(states) * (_BYTES_PER_STATE + _BYTES_PER_BIT * len(bits)) > budget.memory:
            raise budget.out_of_memory()
        columns = list(zip(tables, zip(*states, strict=True), strict=True))
        successors: dict[tuple[int, ...], int] = defaultdict(int)
        for side in (_LOW, _HIGH):
            budget.tick()
            moved = zip(*(_step(table, rows, level, side) for table, rows in columns), strict=True)
            for state, arguments in zip(moved, states.values(), strict=True):
                successors[state] += arguments >> 1
        states = successors
    values = (sum(bit << place for place, bit in enumerate(state)) for state in states)
    return dict(sorted(zip(values, states.values(), strict=True)))


def _step(table: Table, rows: Sequence[int], level: int, side: int) -> Iterable[int]:
    """Where each row leads: to its child on that side if it tests the level, else to itself."""
    cells, target = table.cells, {}
    for row in set(rows):
        start = 3 * (row - 2)
        target[row] = cells[start + side] if start >= 0 and cells[start] == level else row
    return map(target.__getitem__, rows)
