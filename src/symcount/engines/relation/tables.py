"""A BDD as a flat table, read out of its manager in one traversal without recursion.

Rows 0 and 1 are false and true. Children come before their parents, and no edge is complemented,
so a table has at most twice as many rows as the BDD has nodes. Reading creates no node and hence
never sets off a reordering.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from symcount.limits import Budget
from symcount.structures.relation import Function

FALSE, TRUE = 0, 1
_BYTES_PER_ENTRY = 250
_ENTRIES_PER_CHECK = 4096

Row = tuple[int, int, int]
"""A level, and the rows of the low and the high child."""


@dataclass
class Meter:
    """Holds the entries of Python tables to the time and memory of a budget."""

    budget: Budget
    entries: int = 0

    def charge(self) -> None:
        if self.entries % _ENTRIES_PER_CHECK == 0:
            self.budget.tick()
            if self.entries * _BYTES_PER_ENTRY > self.budget.memory:
                raise self.budget.out_of_memory()
        self.entries += 1


@dataclass(frozen=True)
class Table:
    """The rows from 2 on, and the row of the function itself."""

    rows: list[Row]
    root: int


def _children(node: Function, negated: bool) -> Iterator[tuple[Function, bool]]:
    """`dd` gives the children of the uncomplemented node, so the sign is handed down."""
    for child in (node.low, node.high):
        yield child, negated != node.negated


def read_table(function: Function, meter: Meter) -> Table:
    """The table of a function, with the levels of its manager's present order."""
    true, false = int(function.bdd.true), int(function.bdd.false)
    row_of = {(false, False): FALSE, (true, True): FALSE, (true, False): TRUE, (false, True): TRUE}
    rows: list[Row] = []
    stack = [(function, False)]
    while stack:
        node, negated = stack[-1]
        key = int(node), negated
        if key in row_of:
            stack.pop()
            continue
        children = list(_children(node, negated))
        low, high = (row_of.get((int(child), sign)) for child, sign in children)
        if low is None or high is None:
            stack += children
            continue
        meter.charge()
        row_of[key] = len(rows) + 2
        rows.append((node.level, low, high))
    return Table(rows, row_of[int(function), False])


def exact_count(function: Function, variables: int, budget: Budget) -> int:
    """The number of satisfying assignments to so many variables, which include the support."""
    table = read_table(function, Meter(budget))
    counts = [0, 1 << variables]
    for _, low, high in table.rows:
        counts.append((counts[low] + counts[high]) >> 1)
    return counts[table.root]
