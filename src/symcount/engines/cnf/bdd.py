"""Projected counting with binary decision diagrams, for formulas without weights.

Idea: a search must decide the counted variables first, which can cut across a narrow circuit.
Diagrams work the other way round: conjoin those that hold an uncounted variable, quantify it away,
and go on with the variable whose diagrams span the fewest others. What is left is counted.

Cost: that of the largest diagram on the way; CUDD reorders the variables to keep it small.
Source: Dudek, Phan and Vardi, "ProCount: Weighted Projected Model Counting with Graded
Project-Join Trees".

>>> count(Cnf([[1, 3], [2, -3]], 3, [1, 2]), 2**28)
3
"""

from collections import defaultdict
from functools import reduce
from operator import and_, or_
from typing import Any

from dd import cudd

from symcount.engines.cnf.cnf import Cnf


def count(cnf: Cnf, memory: int) -> int:
    manager = cudd.BDD(memory_estimate=min(memory, 2**29))
    literals = {}
    for variable in dict.fromkeys(abs(literal) for clause in cnf.clauses for literal in clause):
        manager.declare(str(variable))
        literals[variable] = manager.var(str(variable))
        literals[-variable] = ~literals[variable]
    clauses = {reduce(or_, map(literals.get, clause)) for clause in cnf.clauses}
    uncounted = set(manager.vars).difference(map(str, cnf.counted))
    whole = reduce(and_, _quantify(manager, clauses, uncounted), manager.true)
    return _solutions(whole, 1 << len(cnf.counted), {manager.false: 0})


def _quantify(manager: Any, diagrams: set[Any], uncounted: set[str]) -> list[Any]:
    """Diagrams over the counted variables alone, whose conjunction is the projection."""
    supports: dict[Any, set[str]] = {}
    holding: defaultdict[str, set[Any]] = defaultdict(set)

    def add(diagram: Any) -> None:
        supports[diagram] = diagram.support
        for variable in supports[diagram]:
            holding[variable].add(diagram)

    def span(variable: str) -> tuple[int, str]:
        return len(set().union(*(supports[diagram] for diagram in holding[variable]))), variable

    while diagrams:
        add(diagrams.pop())
    while uncounted:
        chosen = min(uncounted, key=span)
        uncounted.remove(chosen)
        bucket = sorted(holding[chosen], key=len)
        for diagram in bucket:
            for variable in supports.pop(diagram):
                holding[variable].remove(diagram)
        add(manager.exist([chosen], reduce(and_, bucket, manager.true)))
    return sorted(supports, key=len)


def _solutions(node: Any, total: int, known: dict[Any, int]) -> int:
    """How many of all `total` assignments satisfy a node. CUDD's own count is a float."""
    if node not in known:
        if node.var is None:
            return total
        halves = _solutions(node.low, total, known) + _solutions(node.high, total, known)
        known[node] = total - halves // 2 if node.negated else halves // 2
    return known[node]
