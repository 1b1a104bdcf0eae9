"""Moves BDDs between a manager and flat tables.

Rows 0 and 1 are false and true. Children come before their parents, and no edge is complemented,
so a table has at most twice as many rows as the BDD has nodes. The nodes of CUDD 3.0 are read
in place, which saves several Python calls for each. Other BDDs are walked through `dd`.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from symcount._native import relation as native
from symcount.structures.relation import Function
from symcount.support.limits import Budget

FALSE, TRUE = 0, 1
_CUDD_VERSION = "3.0.0"
_ADDRESS_OFFSET = 2
"""`dd.cudd` numbers a function by its address plus this."""


@dataclass(frozen=True)
class Table:
    """The level, low child and high child of each row from 2 on, and the function's own row."""

    cells: array[int]
    root: int


def rows(cells: array[int]) -> Iterator[tuple[int, int, int]]:
    """The cells, three at a time."""
    stream = iter(cells)
    return zip(stream, stream, stream, strict=True)


def read_table(function: Function, budget: Budget) -> Table:
    """The table of a function, with the levels of its manager's present order."""
    return _read_in_place(function, budget) or _traverse(function, budget)


def build_functions(cells: array[int], manager: Any, budget: Budget) -> list[Function]:
    """The function of each row. The manager must not reorder meanwhile."""
    variables = {level: manager.var(manager.var_at_level(level)) for level in set(cells[::3])}
    functions = [manager.false, manager.true]
    for level, low, high in rows(cells):
        if len(functions) % 4096 == 0:
            budget.tick()
        functions.append(manager.ite(variables[level], functions[high], functions[low]))
    return functions


def exact_count(function: Function, variables: int, budget: Budget) -> int:
    """The number of satisfying assignments to so many variables, which include the support."""
    table = read_table(function, budget)
    counts = [0, 1 << variables]
    for _, low, high in rows(table.cells):
        counts.append((counts[low] + counts[high]) >> 1)
    return counts[table.root]


def _read_in_place(function: Function, budget: Budget) -> Table | None:
    """None unless the nodes are CUDD's, in the layout that the kernel knows."""
    module = type(function).__module__
    if module != "dd.cudd" or sys.modules[module].__version__ != _CUDD_VERSION:
        return None
    manager = function.bdd
    one = _address(manager.true)
    variables = [(_address(manager.var(name)), level) for name, level in manager.var_levels.items()]
    levels = native.levels_by_index(one, variables)
    if levels is None:
        return None
    return Table(*native.read_cudd(_address(function), one, array("i", levels), budget))


def _address(function: Function) -> int:
    return int(function) - _ADDRESS_OFFSET


def _children(node: Function, negated: bool) -> Iterator[tuple[Function, bool]]:
    """`dd` gives the children of the uncomplemented node, so the sign is handed down."""
    for child in (node.low, node.high):
        yield child, negated != node.negated


def _traverse(function: Function, budget: Budget) -> Table:
    true, false = int(function.bdd.true), int(function.bdd.false)
    row_of = {(false, False): FALSE, (true, True): FALSE, (true, False): TRUE, (false, True): TRUE}
    cells = array("i")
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
        budget.tick()
        row_of[key] = len(cells) // 3 + 2
        cells.extend((node.level, low, high))
    return Table(cells, row_of[int(function), False])
