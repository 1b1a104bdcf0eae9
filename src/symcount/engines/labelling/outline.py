"""Sorts the elements of an order into sources, core and sinks, for the sweep over ideals.

Idea: a tree that grows upwards from one element, with no other arc into it, becomes one sink whose
weight is its size. The elements of a tree that grows downwards become sources, each right below
the successors of its root. The sweep counts a tree's elements in any order among themselves, which
is too many by the product of the sizes of its subtrees. Twins in the core, with the same neighbours
above and below, become a chain, which is too few by the factorial of their number.

Cost: about linear in the arcs of the outline.
Source: the hook formula for trees, in Knuth, "The Art of Computer Programming", section 5.1.4.

>>> below, above = [[], [0], [0], [1]], [[1, 2], [3], [], []]
>>> outline(below, above, with_sources=True)
(Outline(sources=1, core=0, predecessors=[[], [0], [0]], weights=[1, 2, 1]), Fraction(1, 2))
"""

from collections.abc import Iterable
from fractions import Fraction
from math import prod
from typing import NamedTuple

from symcount.engines.labelling.hasse import Neighbours, topological


class Outline(NamedTuple):
    """The sources come first, then the core in a topological order, then the sinks."""

    sources: int
    core: int
    predecessors: list[list[int]]
    """Each list is sorted."""
    weights: list[int]


def outline(below: Neighbours, above: Neighbours, with_sources: bool) -> tuple[Outline, Fraction]:
    """The outline of a Hasse diagram, and the factor that turns its count into that of the order.
    Without sources, the lower end belongs to the core."""
    rising = topological(below, above)
    upper_trees = _trees(reversed(rising), below, above)
    rest = [element for element in rising if element not in upper_trees]
    lower_trees = _trees(rest, above, below) if with_sources else {}
    core = [element for element in rest if element not in lower_trees]
    sinks = [element for element in upper_trees if min(below[element]) not in upper_trees]

    elements = [*lower_trees, *core, *sinks]
    number = {element: index for index, element in enumerate(elements)}

    def lower(element: int) -> list[int]:
        found = list(below[element])
        for low in found:
            if low in lower_trees:
                found.extend(below[low])
        return sorted(number[low] for low in found)

    predecessors = [[] if element in lower_trees else lower(element) for element in elements]
    twins: dict[tuple[frozenset[int], frozenset[int]], list[int]] = {}
    orderings = 1
    for element in core:
        chain = twins.setdefault((frozenset(below[element]), frozenset(above[element])), [])
        predecessors[number[element]] += chain[-1:]
        chain.append(number[element])
        orderings *= len(chain)
    weights = [upper_trees.get(element, 1) for element in elements]
    factor = Fraction(orderings, prod(upper_trees.values()) * prod(lower_trees.values()))
    return Outline(len(lower_trees), len(core), predecessors, weights), factor


def _trees(falling: Iterable[int], below: Neighbours, above: Neighbours) -> dict[int, int]:
    """The elements, not minimal, that have only a tree of their own above them, with its size."""
    sizes: dict[int, int] = {}
    for element in falling:
        if below[element] and all(v in sizes and len(below[v]) == 1 for v in above[element]):
            sizes[element] = 1 + sum(sizes[high] for high in above[element])
    return sizes
