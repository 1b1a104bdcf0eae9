"""Orders that sweep a mesh in straight lines.

Idea: the narrowest order of a grid is by diagonals, but two edges reach each vertex of a diagonal,
and rows have far fewer states. Sorting by the difference of the distances to two neighbouring
corners gives rows, however the vertices are named. We take remote vertices of low degree for
corners, and try all pairs.

Cost: a breadth-first search for each landmark, and a sort for each pair.

>>> ladder = [[1, 2], [0, 3], [0, 3, 4], [1, 2, 5], [2, 5], [3, 4]]
>>> [4, 5, 2, 3, 0, 1] in straight_orders(ladder, [4])
True
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from symcount.support.graphs import hops_from

_LANDMARKS = 5


def straight_orders(
    neighbours: Sequence[Sequence[int]], given: Sequence[int]
) -> Iterator[list[int]]:
    """The `given` vertices are the first landmarks."""
    vertices = range(len(neighbours))
    start = hops_from(neighbours, 0)
    maps = [hops_from(neighbours, v) for v in given or [max(vertices, key=start.__getitem__)]]
    while len(maps) < _LANDMARKS + len(given) // 2:
        remoteness = [
            min(hops) / (1 + len(around)) for around, *hops in zip(neighbours, *maps, strict=True)
        ]
        maps.append(hops_from(neighbours, max(vertices, key=remoteness.__getitem__)))
    for near, far in combinations(maps, 2):
        keys = [(a - b, a) for a, b in zip(near, far, strict=True)]
        yield sorted(vertices, key=keys.__getitem__)
