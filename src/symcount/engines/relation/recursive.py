"""Counts a relation by branching on each counted variable: the first published algorithm.

Idea: follow both cofactors until the function depends on no counted variable, list what is found
there, and sum the list by adders. Where the two cofactors are equal, one is followed with twice
the weight. Nothing else is shared, so a function is listed once for each path to it.

Cost: one addition for each path through the counted levels, up to 2^m for m variables.
Source: Doering, "Parallel Symbolic Relationship-Counting", section 2.
"""

from symcount.engines.relation.cofactors import sum_cofactors
from symcount.engines.relation.summing import Term
from symcount.engines.relation.tables import FALSE, TRUE, Table
from symcount.structures.relation import Function, Relation
from symcount.support.limits import Budget

_BYTES_PER_TERM = 200


def counting_bits(relation: Relation, budget: Budget) -> list[Function]:
    """The bits of C(a), lowest first and without leading false bits, in the relation's manager."""
    return sum_cofactors(relation, collect, budget)


def collect(table: Table, counted: int, budget: Budget) -> list[Term]:
    """A term for each path. The recursion has a stack of its own, as it may run deep."""
    terms: list[Term] = []
    stack = [(table.root, 0, 1)]
    while stack:
        row, variable, weight = stack.pop()
        level = _level_of(table, row, counted)
        weight <<= level - variable
        if level == counted:
            budget.tick()
            terms.append((row, weight))
            if len(terms) * (_BYTES_PER_TERM + counted // 7) > budget.memory:
                raise budget.out_of_memory()
        else:
            stack += ((child, level + 1, weight) for child in reversed(_children_of(table, row)))
    return terms


def _level_of(table: Table, row: int, counted: int) -> int:
    """The level of a row, where all that is below the counted variables makes one level."""
    return counted if row in (FALSE, TRUE) else min(table.cells[3 * (row - 2)], counted)


def _children_of(table: Table, row: int) -> tuple[int, int]:
    start = 3 * (row - 2)
    return table.cells[start + 1], table.cells[start + 2]
