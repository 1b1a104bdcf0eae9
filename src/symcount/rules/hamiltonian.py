"""Hamiltonian paths and cycles written with a variable for each vertex and position.

Idea: the model is a permutation whose conflicts join the positions in a line or a ring, and forbid
the same pairs of vertices at every step. The other pairs are the arcs of the graph. Reading the
positions backwards reverses every arc, which keeps the count. A ring counts each cycle once for
every vertex that may come first.
"""

from symcount.rules.permutation import Permutation
from symcount.rules.recognition import Recognised
from symcount.structures.numbered_paths import NumberedPaths

Arcs = list[tuple[int, int]]


def recognise_hamiltonian(grid: Permutation) -> Recognised | None:
    """Takes the rows as the positions."""
    size = grid.size
    neighbours = [_in_conflict(grid, row) for row in range(size)]
    ring = all(len(others) == 2 for others in neighbours)
    restricted = [row for row in range(size) if grid.allowed[row].bit_count() < size]
    first = (
        restricted[0] if ring and restricted else min(range(size), key=lambda r: len(neighbours[r]))
    )
    order = _walk(neighbours, first)
    if order is None:
        return None
    steps = zip(order, order[1:] + order[:ring], strict=False)
    forbidden, *others = ([grid.against(a, v, b) for v in range(size)] for a, b in steps)
    if any(other != forbidden for other in others):
        return None
    arcs = [
        (u, v) for u in range(size) for v in range(size) if u != v and not forbidden[u] >> v & 1
    ]
    if not set(restricted) <= ({first} if ring else {first, order[-1]}):
        return None
    if ring:
        ways, routes = _routes(size, arcs, cycles=True)
        return Recognised(routes, grid.factor * ways * grid.allowed[first].bit_count())
    ways, routes = _paths(size, arcs, grid.allowed[first], grid.allowed[order[-1]])
    return Recognised(routes, grid.factor * ways)


def _in_conflict(grid: Permutation, row: int) -> list[int]:
    size = grid.size
    return [o for o in range(size) if any(grid.against(row, column, o) for column in range(size))]


def _walk(neighbours: list[list[int]], first: int) -> list[int] | None:
    """All positions in order, if they form one line from `first`, or one ring."""
    if any(len(others) > 2 for others in neighbours):
        return None
    order = [first]
    while ahead := [row for row in neighbours[order[-1]] if row not in order]:
        order.append(ahead[0])
    return order if len(order) == len(neighbours) else None


def _paths(size: int, arcs: Arcs, firsts: int, lasts: int) -> tuple[int, NumberedPaths]:
    """The paths from one of a set of vertices to one of another."""
    if firsts.bit_count() == lasts.bit_count() == size:
        return _routes(size, arcs)
    source, target = size, size + 1
    outer = [(source, v) for v in range(size) if firsts >> v & 1]
    outer += [(v, target) for v in range(size) if lasts >> v & 1]
    symmetric = _symmetric(arcs)
    edges = [(u, v) for u, v in arcs if u < v or not symmetric] + outer
    everything = frozenset(range(size + 2))
    return 1, NumberedPaths(
        size + 2, edges, [1] * len(edges), not symmetric, False, (source, target), everything
    )


def _routes(size: int, arcs: Arcs, cycles: bool = False) -> tuple[int, NumberedPaths]:
    """Where all arcs go both ways, each undirected path or cycle stands for two."""
    symmetric = _symmetric(arcs)
    edges = [(u, v) for u, v in arcs if u < v or not symmetric]
    everything = frozenset(range(size))
    return 1 + symmetric, NumberedPaths(
        size, edges, [1] * len(edges), not symmetric, cycles, None, everything
    )


def _symmetric(arcs: Arcs) -> bool:
    return set(arcs) == {(v, u) for u, v in arcs}
