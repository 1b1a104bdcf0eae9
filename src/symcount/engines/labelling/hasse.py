"""The Hasse diagram of an order: its arcs without those that others imply.

Idea: visit the elements from the top, keeping the set that each one reaches. An arc is implied if
an earlier arc of the same element reaches its head. Only an element with several predecessors can
be such a head, so only those get a bit, and a set is dropped after its last use.

Cost: one operation on a bit set for each arc; linear on chains and rooted trees.

>>> covering_arcs(3, [(0, 1), (1, 2), (0, 2), (0, 1)], Budget())
[(0, 1), (1, 2)]
"""

from collections.abc import Collection, Iterable, Sequence

from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

Arc = tuple[int, int]
Neighbours = Sequence[Collection[int]]


def neighbours(size: int, arcs: Iterable[Arc]) -> tuple[list[set[int]], list[set[int]]]:
    """The predecessors and the successors of each element."""
    below: list[set[int]] = [set() for _ in range(size)]
    above: list[set[int]] = [set() for _ in range(size)]
    for low, high in arcs:
        below[high].add(low)
        above[low].add(high)
    return below, above


def topological(below: Neighbours, above: Neighbours) -> list[int]:
    """The elements, each after its predecessors. Those on or above a cycle are left out."""
    waiting = [len(others) for others in below]
    ready = [element for element in reversed(range(len(below))) if not waiting[element]]
    rising = []
    while ready:
        rising.append(ready.pop())
        for high in above[rising[-1]]:
            waiting[high] -= 1
            if not waiting[high]:
                ready.append(high)
    return rising


def diagram(order: NumberedLabelling, budget: Budget) -> tuple[list[set[int]], list[set[int]]]:
    """The neighbours in the diagram of an acyclic order, renumbered so that its arcs ascend."""
    renumbered = ascending(order)
    assert renumbered is not None
    return neighbours(order.size, covering_arcs(order.size, renumbered.arcs, budget))


def ascending(order: NumberedLabelling) -> NumberedLabelling | None:
    """Renumbers the elements so that each arc leads to a higher one. None if there is a cycle."""
    below, above = neighbours(order.size, order.arcs)
    rank = {element: place for place, element in enumerate(topological(below, above))}
    if len(rank) < order.size:
        return None
    arcs = [(rank[low], rank[high]) for low in rank for high in above[low]]
    allowed = None if order.allowed is None else [order.allowed[element] for element in rank]
    return NumberedLabelling(order.size, arcs, order.labels, allowed)


def covering_arcs(size: int, arcs: Iterable[Arc], budget: Budget) -> list[Arc]:
    """The transitive reduction of ascending arcs."""
    below, above = neighbours(size, arcs)
    joins = [element for element in reversed(range(size)) if len(below[element]) > 1]
    bit = {element: place for place, element in enumerate(joins)}
    reach = [0] * size
    kept, held_bits = [], 0
    for low in reversed(range(size)):
        budget.tick()
        reached = 0
        for high in sorted(above[low]):
            if high not in bit or not reached >> bit[high] & 1:
                kept.append((low, high))
                reached |= reach[high]
            below[high].remove(low)
            if not below[high]:
                held_bits -= reach[high].bit_length()
                reach[high] = 0
        if below[low]:
            reach[low] = reached | 1 << bit[low] if low in bit else reached
            held_bits += reach[low].bit_length()
            if held_bits > 8 * budget.memory:
                raise budget.out_of_memory()
    return sorted(kept)
