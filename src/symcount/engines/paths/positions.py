"""Hamiltonian paths and cycles that are written as the vertex at each position.

Idea: constraints join the positions in a line or a ring, and allow the same pairs of vertices at
every step. Those are the arcs of a graph. Reading the positions backwards reverses every arc, which
keeps the count. A ring counts each cycle once for every vertex that may come first.
"""

from collections.abc import Collection, Sequence

from symcount.structures.numbered_paths import NumberedPaths

Arcs = Sequence[tuple[int, int]]


def in_line(neighbours: Sequence[Collection[int]], first: int) -> list[int] | None:
    """All positions in order, if they form one line from `first`, or one ring."""
    if any(len(others) > 2 for others in neighbours):
        return None
    order, seen = [first], {first}
    while ahead := [position for position in neighbours[order[-1]] if position not in seen]:
        order.append(ahead[0])
        seen.add(ahead[0])
    return order if len(order) == len(neighbours) else None


def as_cycles(size: int, arcs: Arcs, firsts: int) -> tuple[int, NumberedPaths]:
    """A factor and a structure, for a ring that starts at one of a set of vertices, as bits."""
    ways, cycles = _routes(size, arcs, cycles=True)
    return ways * firsts.bit_count(), cycles


def as_paths(size: int, arcs: Arcs, firsts: int, lasts: int) -> tuple[int, NumberedPaths]:
    """The same for a line, which also ends at one of a set."""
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
