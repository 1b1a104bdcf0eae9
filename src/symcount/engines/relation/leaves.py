"""Counts a relation in a diagram with integer leaves, and slices that into bits once.

The variables may come in any order, and no adder is built. The diagrams are those of Bahar et al.,
"Algebraic Decision Diagrams and Their Applications". They need a leaf for each distinct count, so
a < b has exponentially many although its bits are tiny. Such relations, and counts beyond a
machine word, are summed node by node as vectors of bits.
"""

from array import array
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from symcount._native import relation as native
from symcount.engines.relation.adders import add
from symcount.engines.relation.tables import Table, build_functions, read_table, rows
from symcount.structures.relation import Function, Relation
from symcount.support.limits import Budget, OutOfMemory, OutOfWork

_MOST_COUNTED_IN_A_WORD = 62
_LEAST_WORK = 10**8
_WORK_PER_CELL = 10**4
_BYTES_PER_FUNCTION = 64


def counting_bits(relation: Relation, budget: Budget) -> list[Function]:
    """The bits of C(a), lowest first and without leading false bits, in the relation's manager."""
    manager = relation.function.bdd
    with _fixed_order(manager):
        table = read_table(relation.function, budget)
        counted = {manager.level_of_var(name) for name in relation.over}
        if len(counted) <= _MOST_COUNTED_IN_A_WORD:
            with suppress(OutOfWork, OutOfMemory):
                return _sum_leaves(table, counted, manager, budget)
        return _sum_vectors(table, counted, manager, budget)


def _sum_leaves(table: Table, counted: set[int], manager: Any, budget: Budget) -> list[Function]:
    levels = range(max(manager.var_levels.values(), default=0) + 1)
    flags = array("i", (level in counted for level in levels))
    attempt = budget.bounded(_LEAST_WORK + _WORK_PER_CELL * len(table.cells))
    cells, roots = native.counting_bits(table.cells, table.root, flags, attempt)
    functions = build_functions(cells, manager, budget)
    return [functions[root] for root in roots]


def _sum_vectors(table: Table, counted: set[int], manager: Any, budget: Budget) -> list[Function]:
    """True stands for all 2^m assignments, and a counted node for the mean of its children."""
    zeros = [manager.false] * len(counted)
    sums = [[*zeros, manager.false], [*zeros, manager.true]]
    for level, low, high in rows(table.cells):
        budget.tick()
        if len(sums) * len(zeros) * _BYTES_PER_FUNCTION > budget.memory:
            raise budget.out_of_memory()
        if level in counted:
            total = add(manager, sums[high], sums[low], budget.tick)
            sums.append([*total, manager.false][1 : len(zeros) + 2])
        else:
            variable = manager.var(manager.var_at_level(level))
            pairs = zip(sums[high], sums[low], strict=True)
            sums.append([manager.ite(variable, *pair) for pair in pairs])
    bits = sums[table.root]
    while bits and bits[-1] == manager.false:
        bits.pop()
    return bits


@contextmanager
def _fixed_order(manager: Any) -> Iterator[None]:
    """Suspends dynamic reordering, so that levels keep their meaning."""
    reordering = manager.configure(reordering=False)["reordering"]
    try:
        yield
    finally:
        manager.configure(reordering=reordering)
