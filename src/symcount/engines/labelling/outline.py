"""Sorts the elements of an order into sources, core and sinks, for the sweep over ideals.

Idea: a tree that grows upwards from one element, with no other arc into it, becomes one sink whose
weight is its size. The sweep counts its elements in any order among themselves, which is too many
by the product of the sizes of its subtrees. Twins in the core, with the same neighbours above and
below, become a chain, which is too few by the factorial of their number.

Cost: one operation on bit sets for each arc.
Source: the hook formula for trees, in Knuth, "The Art of Computer Programming", section 5.1.4.

>>> below, above = covers(4, [(0, 1), (0, 2), (0, 3), (1, 3)])
>>> outline(below, above, with_sources=True)
(Outline(sources=1, core=0, predecessors=[[], [0], [0]], weights=[1, 1, 2]), Fraction(1, 2))
"""

from collections.abc import Iterable
from fractions import Fraction
from math import prod
from typing import NamedTuple

Neighbours = list[list[int]]


class Outline(NamedTuple):
    """The sources come first, then the core in a topological order, then the sinks."""

    sources: int
    core: int
    predecessors: Neighbours
    """Each list is sorted."""
    weights: list[int]


def covers(size: int, arcs: Iterable[tuple[int, int]]) -> tuple[Neighbours, Neighbours]:
    """The neighbours below and above each element of an acyclic order, without implied arcs."""
    lower: Neighbours = [[] for _ in range(size)]
    upper: Neighbours = [[] for _ in range(size)]
    for low, high in arcs:
        lower[high].append(low)
        upper[low].append(high)
    below: Neighbours = [[] for _ in range(size)]
    above: Neighbours = [[] for _ in range(size)]
    ancestors = [0] * size
    for element in _topological(lower, upper):
        implied = 0
        for low in lower[element]:
            implied |= ancestors[low]
        below[element] = sorted({low for low in lower[element] if not implied >> low & 1})
        ancestors[element] = implied | sum(1 << low for low in below[element])
        for low in below[element]:
            above[low].append(element)
    return below, [sorted(highs) for highs in above]


def outline(below: Neighbours, above: Neighbours, with_sources: bool) -> tuple[Outline, Fraction]:
    """The outline, and the factor that turns its count into that of the order. Without sources,
    the minimal elements belong to the core."""
    rising = _topological(below, above)
    trees = _trees(rising, below, above)
    sinks = [element for element in rising if element in trees and below[element][0] not in trees]
    is_source = [with_sources and not below[v] and bool(above[v]) for v in range(len(below))]
    sources = [element for element in rising if is_source[element]]
    core = [element for element in rising if element not in trees and not is_source[element]]

    elements = sources + core + sinks
    number = {element: index for index, element in enumerate(elements)}
    predecessors = [sorted(number[low] for low in below[element]) for element in elements]
    twins: dict[tuple[tuple[int, ...], ...], list[int]] = {}
    orderings = 1
    for element in core:
        chain = twins.setdefault((tuple(below[element]), tuple(above[element])), [])
        predecessors[number[element]] += chain[-1:]
        chain.append(number[element])
        orderings *= len(chain)
    weights = [trees.get(element, 1) for element in elements]
    factor = Fraction(orderings, prod(trees.values()))
    return Outline(len(sources), len(core), predecessors, weights), factor


def _topological(below: Neighbours, above: Neighbours) -> list[int]:
    waiting = [len(lows) for lows in below]
    rising = [element for element, count in enumerate(waiting) if not count]
    for element in rising:
        for high in above[element]:
            waiting[high] -= 1
            if not waiting[high]:
                rising.append(high)
    return rising


def _trees(rising: list[int], below: Neighbours, above: Neighbours) -> dict[int, int]:
    """The elements, not minimal, that have only a tree of their own above them, with its size."""
    sizes: dict[int, int] = {}
    for element in reversed(rising):
        if below[element] and all(v in sizes and len(below[v]) == 1 for v in above[element]):
            sizes[element] = 1 + sum(sizes[high] for high in above[element])
    return sizes
