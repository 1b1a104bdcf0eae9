"""Counts a relation by passing weights down its levels: the second published algorithm.

Idea: the root weighs 1. Level by level, each node adds its weight to its children's, doubled for
each level that the edge skips. The nodes reached below the counted variables are the distinct
cofactors, each weighing the number of assignments that lead to it. Adders sum them.
The threads share the nodes of each level.

Cost: one step for each node in the counted levels, and one addition for each distinct cofactor.
Source: Doering, "Parallel Symbolic Relationship-Counting", section 2.
"""

from symcount._native import relation as native
from symcount.engines.relation.cofactors import sum_cofactors
from symcount.engines.relation.summing import Term
from symcount.engines.relation.tables import Table
from symcount.structures.relation import Function, Relation
from symcount.support.limits import Budget


def counting_bits(relation: Relation, budget: Budget) -> list[Function]:
    """The bits of C(a), lowest first and without leading false bits, in the relation's manager."""
    return sum_cofactors(relation, collect, budget)


def collect(table: Table, counted: int, budget: Budget) -> list[Term]:
    """A term for each distinct cofactor."""
    return native.level_weights(table.cells, table.root, counted, budget)
