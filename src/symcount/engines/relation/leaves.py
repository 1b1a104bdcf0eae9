"""Counts a relation in a diagram with integer leaves, and slices that into bits once.

True stands for 2^m, all the assignments to the m counted variables. A node that tests one of them
stands for the mean of its children, which is a whole number; any other node stays a test. So the
variables may come in any order, and no adder is built. A mean costs at most the product of the
sizes of its operands.

The diagrams are those of Bahar et al., "Algebraic Decision Diagrams and Their Applications".
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from symcount.engines.relation.tables import Meter, Row, read_table
from symcount.limits import Budget
from symcount.structures.relation import Function, Relation

_LEAF = sys.maxsize
"""The level of a leaf, whose row holds its value in place of both children."""


def counting_bits(relation: Relation, budget: Budget) -> list[Function]:
    """The bits of C(a), lowest first and without leading false bits, in the relation's manager."""
    manager = relation.function.bdd
    with _fixed_order(manager):
        diagram = _Diagram(Meter(budget))
        rows = diagram.reachable(_sum_out(relation, diagram))
        largest = max(value for level, value, _ in rows.values() if level == _LEAF)
        return [_slice(rows, bit, manager, budget) for bit in range(largest.bit_length())]


class _Diagram:
    """Shared, reduced diagrams with integer leaves. Children are numbered before parents."""

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self._rows: list[Row] = []
        self._unique: dict[Row, int] = {}
        self._means: dict[tuple[int, int], int] = {}

    def leaf(self, value: int) -> int:
        return self._intern((_LEAF, value, value))

    def branch(self, level: int, low: int, high: int) -> int:
        return low if low == high else self._intern((level, low, high))

    def mean(self, first: int, second: int) -> int:
        rows, means = self._rows, self._means
        stack = [(first, second)]
        while stack:
            pair = left, right = stack[-1]
            if pair in means:
                stack.pop()
                continue
            level = min(rows[left][0], rows[right][0])
            if left == right:
                means[pair] = left
            elif level == _LEAF:
                means[pair] = self.leaf((rows[left][1] + rows[right][1]) >> 1)
            else:
                lows, highs = zip(self._split(left, level), self._split(right, level), strict=True)
                if lows not in means or highs not in means:
                    stack += lows, highs
                    continue
                means[pair] = self.branch(level, means[lows], means[highs])
            self.meter.charge()
        return means[first, second]

    def reachable(self, root: int) -> dict[int, Row]:
        """The rows of one diagram, children first and the root last."""
        seen, stack = {root}, [root]
        while stack:
            level, low, high = self._rows[stack.pop()]
            if level != _LEAF:
                fresh = {low, high} - seen
                seen |= fresh
                stack += fresh
        return {node: self._rows[node] for node in sorted(seen)}

    def _split(self, node: int, level: int) -> tuple[int, int]:
        own_level, low, high = self._rows[node]
        return (low, high) if own_level == level else (node, node)

    def _intern(self, row: Row) -> int:
        node = self._unique.setdefault(row, len(self._rows))
        if node == len(self._rows):
            self.meter.charge()
            self._rows.append(row)
        return node


def _sum_out(relation: Relation, diagram: _Diagram) -> int:
    counted = {relation.function.bdd.level_of_var(name) for name in relation.over}
    table = read_table(relation.function, diagram.meter)
    sums = [diagram.leaf(0), diagram.leaf(1 << len(counted))]
    for level, low, high in table.rows:
        if level in counted:
            sums.append(diagram.mean(sums[low], sums[high]))
        else:
            sums.append(diagram.branch(level, sums[low], sums[high]))
    return sums[table.root]


def _slice(rows: dict[int, Row], bit: int, manager: Any, budget: Budget) -> Function:
    meter = Meter(budget)
    slices: dict[int, Function] = {}
    for node, (level, low, high) in rows.items():
        meter.charge()
        if level == _LEAF:
            slices[node] = manager.true if low >> bit & 1 else manager.false
        else:
            variable = manager.var(manager.var_at_level(level))
            slices[node] = manager.ite(variable, slices[high], slices[low])
    return slices[max(rows)]


@contextmanager
def _fixed_order(manager: Any) -> Iterator[None]:
    """Suspends dynamic reordering, so that levels keep their meaning."""
    reordering = manager.configure(reordering=False)["reordering"]
    try:
        yield
    finally:
        manager.configure(reordering=reordering)
