"""Draws a graph on the square lattice, so that every edge is one step.

Idea: two squares that share an edge lie on opposite sides of it, so one square fixes all that it
reaches. Any other vertex is placed when only one point is left for it. The drawing is checked at
the end. The problem is NP-hard, and a graph with few squares may have a drawing that is not found.

Cost: linear.

>>> sorted(drawing(6, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0), (1, 4)]))
[(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1)]
>>> drawing(3, [(0, 1), (1, 2), (2, 0)]) is None
True
"""

from collections.abc import Iterator, Sequence

Point = tuple[int, int]

_STEPS = (1, 1j, -1, -1j)
_ROUNDS = 8


def drawing(vertices: int, edges: Sequence[tuple[int, int]]) -> list[Point] | None:
    """A different point for each vertex, from row 0 and column 0. None if edges are parallel."""
    near: list[set[int]] = [set() for _ in range(vertices)]
    for a, b in edges:
        near[a].add(b)
        near[b].add(a)
    if max(map(len, near)) > len(_STEPS) or sum(map(len, near)) < 2 * len(edges):
        return None
    inner = (edge for edge in edges if len(list(_squares(near, *edge))) == 2)
    if (seed := next(inner, None)) is None:
        return None
    place = _unfold(near, *seed)
    for _ in range(_ROUNDS):
        _place_forced(near, place)
    if len(set(place.values())) < vertices:
        return None
    if any(place[a] - place[b] not in _STEPS for a, b in edges):
        return None
    top, left = min(z.imag for z in place.values()), min(z.real for z in place.values())
    return [(int(place[v].imag - top), int(place[v].real - left)) for v in range(vertices)]


def _squares(near: list[set[int]], a: int, b: int) -> Iterator[tuple[int, int]]:
    """Each c and d for which a, b, c, d is a cycle."""
    return ((c, d) for c in near[b] if c != a for d in near[c] & near[a] if d != b)


def _unfold(near: list[set[int]], a: int, b: int) -> dict[int, complex]:
    """Places the squares that can be reached from an edge, across shared edges."""
    place: dict[int, complex] = {a: 0, b: 1}
    sides = [(a, b), (b, a)]
    seen = set()
    for a, b in sides:
        if (a, b) in seen:
            continue
        left = (place[b] - place[a]) * 1j
        for c, d in _squares(near, a, b):
            at_c, at_d = place[b] + left, place[a] + left
            if place.get(c, at_c) == at_c and place.get(d, at_d) == at_d:
                place[c], place[d] = at_c, at_d
                seen.update([(a, b), (b, c), (c, d), (d, a)])
                sides += [(c, b), (d, c), (a, d)]
                break
    return place


def _place_forced(near: list[set[int]], place: dict[int, complex]) -> None:
    taken = set(place.values())
    for vertex, others in enumerate(near):
        if vertex not in place and (anchors := [place[v] for v in others if v in place]):
            free = set.intersection(*({z + step for step in _STEPS} for z in anchors)) - taken
            if len(free) == 1:
                taken |= free
                place[vertex] = free.pop()
