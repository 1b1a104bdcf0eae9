"""Moves BDDs between a manager and flat tables.

Rows 0 and 1 are false and true. Children come before their parents, and no edge is complemented,
so a table has at most twice as many rows as the BDD has nodes. CUDD hands over a large BDD as a
temporary DDDMP file, which saves several Python calls a node.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from symcount._native import relation as native
from symcount.limits import Budget
from symcount.structures.relation import Function

FALSE, TRUE = 0, 1
_NODES_WORTH_A_FILE = 500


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
    if _is_worth_a_file(function):
        try:
            return _dump(function, budget)
        except (OSError, RuntimeError):  # There is no room for the file.
            return _traverse(function, budget)
    return _traverse(function, budget)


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


def _is_worth_a_file(function: Function) -> bool:
    return (
        type(function).__module__ == "dd.cudd"
        and len(function) >= _NODES_WORTH_A_FILE
        and all(name.split() == [name] for name in function.bdd.vars)
    )


def _dump(function: Function, budget: Budget) -> Table:
    manager = function.bdd
    levels = array("i", sorted(map(manager.level_of_var, function.support)))
    with TemporaryDirectory() as folder:
        path = str(Path(folder, "relation.dddmp"))
        manager.dump(path, [function])
        return Table(*native.read_dddmp(path, levels, budget))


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
