"""Graph routines that passes and engines share. None recurses, so any depth will do."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from symcount.support.limits import metered, step


def components(sets: Sequence[Iterable[int]]) -> list[list[int]]:
    """Groups the positions of the sets that are linked by common elements.

    >>> components([[1, 2], [7], [2, 3]])
    [[0, 2], [1]]
    """
    holders: dict[int, list[int]] = {}
    for position, elements in enumerate(metered(sets)):
        for element in elements:
            holders.setdefault(element, []).append(position)
    seen = bytearray(len(sets))
    groups = []
    for first in range(len(sets)):
        if seen[first]:
            continue
        seen[first] = True
        group = [first]
        for position in metered(group):
            for element in sets[position]:
                for other in holders.pop(element, ()):
                    if not seen[other]:
                        seen[other] = True
                        group.append(other)
        groups.append(sorted(group))
    return groups


def strong_components(arcs: Sequence[Iterable[int]]) -> list[list[int]]:
    """Each after all that it reaches (Tarjan, "Depth-First Search and Linear Graph Algorithms").

    >>> strong_components([[1], [0, 2], []])
    [[2], [0, 1]]
    """
    done = len(arcs) + 1
    low = [0] * len(arcs)
    waiting: list[int] = []
    result = []
    for first in range(len(arcs)):
        if low[first]:
            continue
        waiting.append(first)
        low[first] = 1
        path = [(first, 1, iter(arcs[first]))]
        while path:
            step()
            vertex, depth, others = path[-1]
            for other in others:
                if not low[other]:
                    waiting.append(other)
                    low[other] = len(waiting)
                    path.append((other, len(waiting), iter(arcs[other])))
                    break
                if low[other] < low[vertex]:
                    low[vertex] = low[other]
            else:
                path.pop()
                if low[vertex] < depth:
                    low[path[-1][0]] = min(low[path[-1][0]], low[vertex])
                    continue
                result.append(waiting[depth - 1 :])
                del waiting[depth - 1 :]
                for member in result[-1]:
                    low[member] = done
    return result


def hops_from(neighbours: Sequence[Sequence[int]], source: int) -> list[int]:
    """The edges on a shortest path to each vertex; -1 if there is none."""
    hops = [-1] * len(neighbours)
    hops[source] = 0
    queue = [source]
    for vertex in metered(queue):
        for other in neighbours[vertex]:
            if hops[other] < 0:
                hops[other] = hops[vertex] + 1
                queue.append(other)
    return hops


def distances_from(arcs: Sequence[Iterable[tuple[int, int]]], source: int) -> dict[int, int]:
    """To each vertex that can be reached, by Dijkstra's algorithm. An arc is a head and a length.

    >>> distances_from([[(1, 5), (2, 1)], [], [(1, 2)], []], 0)
    {0: 0, 1: 3, 2: 1}
    """
    found = {source: 0}
    queue = [(0, source)]
    while queue:
        distance, vertex = heappop(queue)
        if distance == found[vertex]:
            for other, length in arcs[vertex]:
                if other not in found or distance + length < found[other]:
                    found[other] = distance + length
                    heappush(queue, (distance + length, other))
    return found


def adjacency(vertices: int, edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The neighbours of each vertex, whatever the directions."""
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    for tail, head in edges:
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    return neighbours


def blocks(vertices: int, edges: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Groups the positions of the edges that no cut vertex separates. There must be no loops.

    Source: Hopcroft and Tarjan, "Efficient Algorithms for Graph Manipulation".

    >>> blocks(4, [(0, 1), (2, 3), (1, 2), (2, 0)])
    [[0, 2, 3], [1]]
    """
    neighbours = adjacency(vertices, edges)
    depth, low = [-1] * vertices, [0] * vertices
    parents: dict[int, int] = {}
    for root in (vertex for vertex in range(vertices) if depth[vertex] < 0):
        depth[root] = 0
        path = [(root, iter(neighbours[root]))]
        while path:
            step()
            vertex, others = path[-1]
            for other in others:
                if depth[other] < 0:
                    depth[other] = low[other] = len(path)
                    parents[other] = vertex
                    path.append((other, iter(neighbours[other])))
                    break
                low[vertex] = min(low[vertex], depth[other])
            else:
                path.pop()
                if path:
                    low[path[-1][0]] = min(low[path[-1][0]], low[vertex])
    # The block of the edge from a vertex to its parent is named after its first child.
    above: dict[int, int] = {}
    for child, parent in parents.items():
        above[child] = child if low[child] >= depth[parent] else above[parent]
    groups: dict[int, list[int]] = {}
    for position, edge in enumerate(edges):
        groups.setdefault(above[max(edge, key=depth.__getitem__)], []).append(position)
    return list(groups.values())
