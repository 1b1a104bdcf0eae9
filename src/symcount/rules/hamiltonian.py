"""Hamiltonian paths and cycles written with a variable for each vertex and position.

Idea: the model is a permutation whose conflicts join the positions in a line or a ring, and forbid
the same pairs of vertices at every step. The other pairs are the arcs of the graph.
"""

from functools import partial

from symcount.engines.paths.positions import as_cycles, as_paths, in_line
from symcount.engines.paths.walking import walks
from symcount.plan.spaces.space import Solution
from symcount.rules.permutation import Permutation
from symcount.rules.recognition import Recognised
from symcount.structures import NumberedPaths


def recognise_hamiltonian(grid: Permutation) -> Recognised | None:
    """Takes the rows as the positions."""
    size = grid.size
    neighbours = [_in_conflict(grid, row) for row in range(size)]
    ring = all(len(others) == 2 for others in neighbours)
    restricted = [row for row in range(size) if grid.allowed[row].bit_count() < size]
    first = (
        restricted[0] if ring and restricted else min(range(size), key=lambda r: len(neighbours[r]))
    )
    order = in_line(neighbours, first)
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
    firsts, lasts = grid.allowed[first], grid.allowed[order[-1]]
    ways, routes = as_cycles(size, arcs, firsts) if ring else as_paths(size, arcs, firsts, lasts)
    rows = [grid.cells[row] for row in order]
    return Recognised(routes, grid.factor * ways, decode=partial(_decode, routes, rows, firsts))


def _decode(
    routes: NumberedPaths, rows: list[list[int]], firsts: int, used: list[int]
) -> list[Solution]:
    """The rows have the literals of each position in turn."""
    tours = []
    for walk in walks(routes, used):
        vertices = [step.tail for step in walk]
        if routes.cycles:
            turns = (k for k, vertex in enumerate(vertices) if firsts >> vertex & 1)
            tours += [vertices[k:] + vertices[:k] for k in turns]
        else:
            tours.append(vertices[1:] if routes.ends else [*vertices, walk[-1].head])
    empty = {abs(literal): int(literal < 0) for row in rows for literal in row if literal}
    cells = ([row[vertex] for row, vertex in zip(rows, tour, strict=True)] for tour in tours)
    return [empty | {abs(literal): int(literal > 0) for literal in each} for each in cells]


def _in_conflict(grid: Permutation, row: int) -> list[int]:
    size = grid.size
    return [o for o in range(size) if any(grid.against(row, column, o) for column in range(size))]
