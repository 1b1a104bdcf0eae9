"""Orders of the vertices of a graph that keep neighbours close: MCS, LexP and LexM.

Idea: each search repeatedly visits the vertex that is most tied to the visited ones. MCS counts
visited neighbours. LexP compares the lists of them, earliest first. LexM also counts a visited
vertex as a neighbour if a path leads to it through vertices with smaller labels.
Ties go to the lowest vertex.

Cost: O(n^2 + m) for MCS, O(n^2 log n) for LexP and O(n m log n) for LexM.
Sources: Tarjan and Yannakakis, "Simple Linear-Time Algorithms to Test Chordality of Graphs...";
Rose, Tarjan and Lueker, "Algorithmic Aspects of Vertex Elimination on Graphs".

>>> path = primal_graph(4, [(0, 2), (2, 3), (3, 1)])
>>> list(mcs(path))
[0, 2, 3, 1]
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from heapq import heappop, heappush

Graph = list[set[int]]
Labels = dict[int, int]
"""For each vertex that is not yet visited; the highest goes next."""
Search = Callable[[Graph], Iterator[int]]


def primal_graph(size: int, groups: Iterable[Collection[int]]) -> Graph:
    """Joins the vertices that share a group."""
    graph: Graph = [set() for _ in range(size)]
    for group in groups:
        for vertex in group:
            graph[vertex].update(group)
    return [neighbours - {vertex} for vertex, neighbours in enumerate(graph)]


def mcs(graph: Graph) -> Iterator[int]:
    """Maximum cardinality search."""
    labels = dict.fromkeys(range(len(graph)), 0)
    while labels:
        yield (vertex := _pop_highest(labels))
        for neighbour in labels.keys() & graph[vertex]:
            labels[neighbour] += 1


def lexp(graph: Graph) -> Iterator[int]:
    """Lexicographic search for a perfect elimination order."""
    labels = dict.fromkeys(range(len(graph)), 0)
    while labels:
        yield (vertex := _pop_highest(labels))
        labels = _refined(labels, graph[vertex])


def lexm(graph: Graph) -> Iterator[int]:
    """Lexicographic search for a minimal elimination order."""
    labels = dict.fromkeys(range(len(graph)), 0)
    while labels:
        yield (vertex := _pop_highest(labels))
        labels = _refined(labels, _reached_through_lower(graph, labels, vertex))


def _pop_highest(labels: Labels) -> int:
    vertex = max(labels, key=labels.__getitem__)
    del labels[vertex]
    return vertex


def _refined(labels: Labels, raised: set[int]) -> Labels:
    """Puts the raised vertices ahead of the others that have the same label."""
    rank = {label: 2 * i for i, label in enumerate(sorted(set(labels.values())))}
    return {vertex: rank[label] + (vertex in raised) for vertex, label in labels.items()}


def _reached_through_lower(graph: Graph, labels: Labels, start: int) -> set[int]:
    """The ends of the unvisited paths from start whose inner labels are all below the last."""
    reached = set()
    unseen = set(labels)
    queue = [(-1, start)]
    while queue:
        highest, vertex = heappop(queue)
        for neighbour in graph[vertex] & unseen:
            unseen.remove(neighbour)
            if labels[neighbour] > highest:
                reached.add(neighbour)
            heappush(queue, (max(highest, labels[neighbour]), neighbour))
    return reached
