"""What both published algorithms do around their collecting part.

The relation is copied with the counted variables on top. The algorithm collects its cofactors
that depend on them no more, with weights. Adders sum those, and the bits of the sum are copied
into the user's manager, whose order and configuration stay as they were.

Source: Doering, "Parallel Symbolic Relationship-Counting", section 2.
"""

from collections.abc import Callable

from symcount.engines.relation.summing import Term, build, private_manager, sum_terms
from symcount.engines.relation.tables import FALSE, Table, read_table
from symcount.structures.relation import Function, Relation
from symcount.support.limits import Budget

Collect = Callable[[Table, int, Budget], list[Term]]
"""Takes the relation and the number of counted variables, which hold the top levels."""


def sum_cofactors(relation: Relation, collect: Collect, budget: Budget) -> list[Function]:
    """The bits of C(a), lowest first and without leading false bits, in the relation's manager."""
    manager = relation.function.bdd
    over, by = (sorted(names, key=manager.level_of_var) for names in (relation.over, relation.by))
    order = [*over, *by]
    table = _reordered(relation.function, order, budget)
    terms = [term for term in collect(table, len(over), budget) if term[0] != FALSE]
    bits = sum_terms(table, terms, order, budget)
    reordering = manager.configure(reordering=False)["reordering"]
    try:
        return [build(manager, dict(enumerate(order)), bit, budget)[bit.root] for bit in bits]
    finally:
        manager.configure(reordering=reordering)


def _reordered(function: Function, order: list[str], budget: Budget) -> Table:
    table = read_table(function, budget)
    names = {function.bdd.level_of_var(name): name for name in order}
    if all(level == place for place, level in enumerate(names)):
        return table
    with private_manager(order, budget) as manager:
        return read_table(build(manager, names, table, budget)[table.root], budget)
