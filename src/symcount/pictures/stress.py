"""Places a graph's vertices so that distances on the page are close to those in the graph.

Idea: scale the distances to some pivots down to two dimensions. Then move each vertex, again and
again, to the weighted mean of where its neighbours and the pivots would have it. In a small graph
all vertices are pivots. A point is a complex number, an edge is about 1 long; nothing is random.

Cost: a breadth-first search for each pivot, and pivots times vertices for each round.
Source: Brandes and Pich's pivot scaling, and stress majorisation after Gansner, Koren and North.
NetworkX's own layouts fold large grids, or need SciPy.

>>> square = place(nx.cycle_graph(4))
>>> np.abs(square - square[0]).round(1).tolist()
[0.0, 1.1, 1.5, 1.1]
"""

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from symcount.pictures.shelves import shelve

Points = NDArray[np.complex128]

_SEARCH_WORK, _STRESS_WORK = 1_500_000, 30_000_000
"""Edges that are searched, and pairs that are weighed."""
_FEWEST_PIVOTS, _MOST_PIVOTS, _MOST_ROUNDS = 8, 300, 300
_STEP = 0.85
"""Of the way to the mean. With a full step, two vertices would swing for ever."""
_LATTICE = 0.4
"""How well the edges must agree on two directions for these to become the axes."""


def place(graph: nx.Graph) -> Points:
    """The vertices are numbered from 0. The components stand in rows, the largest first."""
    groups = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    edges = 2 * graph.number_of_edges()
    pivots = np.clip(_SEARCH_WORK // (len(graph) + edges), _FEWEST_PIVOTS, _MOST_PIVOTS)
    pairs = edges + sum(len(group) * min(pivots, len(group)) + 1000 for group in groups)
    rounds = min(_STRESS_WORK // pairs, _MOST_ROUNDS)
    layouts = [_connected(graph, group, pivots, rounds) for group in groups]
    sizes = [(np.ptp(layout.real) + 1, np.ptp(layout.imag) + 1) for layout in layouts]
    width = max(sizes[0][0], 1.3 * sum(across * down for across, down in sizes) ** 0.5)
    points = np.zeros(len(graph), complex)
    for group, layout, corner in zip(groups, layouts, shelve(sizes, width), strict=True):
        points[group] = from_origin(layout) + complex(*corner)
    return points


def from_origin(points: Points) -> Points:
    return points - complex(points.real.min(), points.imag.min())


def _connected(graph: nx.Graph, group: list[int], most_pivots: int, rounds: int) -> Points:
    if (size := len(group)) == 1:
        return np.zeros(1, complex)
    pivots, distances = _spread_pivots(graph, group, min(most_pivots, size))
    tails, heads = np.searchsorted(group, [(a, b) for a in group for b in graph[a]]).T
    # A far pivot also speaks for the vertices around it that are none.
    weights = np.minimum(size / len(pivots), distances) / np.maximum(distances, 1) ** 2
    weights[distances == 1] = 0
    total = weights.sum(axis=0) + np.bincount(tails)
    points = _scaled(distances, min(rounds, 50))
    gaps = np.abs(points - points[pivots, None])
    points *= (gaps * distances).sum() / (gaps**2).sum()
    # Vertices with the same distances start in one spot, and need a nudge to part.
    points += 0.05 * np.exp(2.4j * np.arange(size))
    for _ in range(rounds):
        anchors = points[pivots, None]
        wishes = (weights * (anchors + distances * _unit(points - anchors))).sum(axis=0)
        np.add.at(wishes, tails, points[heads] + _unit(points[tails] - points[heads]))
        points += _STEP * (wishes / total - points)
    return _upright(points, points[tails] - points[heads])


def _spread_pivots(
    graph: nx.Graph, group: list[int], count: int
) -> tuple[list[int], NDArray[np.float64]]:
    """Pivots, each the farthest from those before, and their distances to all vertices."""
    pivots, rows = [], []
    nearest = np.full(len(group), np.inf)
    for _ in range(count):
        pivots.append(int(nearest.argmax()))
        hops = nx.single_source_shortest_path_length(graph, group[pivots[-1]])
        rows.append([hops[vertex] for vertex in group])
        nearest = np.minimum(nearest, rows[-1])
    return pivots, np.array(rows, float)


def _scaled(distances: NDArray[np.float64], rounds: int) -> Points:
    """Classical scaling. Symmetric graphs have equal eigenvalues, among which a library would
    choose as it likes; iterating from a fixed start makes the same choice everywhere."""
    centred = distances**2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    products = centred @ centred.T
    turns = np.arange(len(products))
    axes = np.column_stack([np.cos(2.4 * turns), np.sin(2.4 * turns)])
    for _ in range(max(rounds, 2)):
        axes = np.linalg.qr(products @ axes)[0]
    x, y = (line / (np.linalg.norm(line) ** 0.5 + 1e-9) for line in axes.T @ centred)
    return np.asarray(x + 1j * y)


def _unit(vectors: Points) -> Points:
    return vectors * (1 / (np.abs(vectors) + 1e-9))


def _upright(points: Points, edges: Points) -> Points:
    """A lattice is turned onto the axes, and any other graph onto its long side. Then the first
    vertex is mirrored to the top left."""
    points = points - points.mean()
    agreement = (_unit(edges) ** 4).mean()
    if abs(agreement) > _LATTICE:
        points = points * np.exp(-1j * np.angle(agreement) / 4)
    elif abs(elongation := (points**2).sum()) > 0.01 * (np.abs(points) ** 2).sum():
        points = points * np.exp(-1j * np.angle(elongation) / 2)
    x, y = points.real, points.imag
    if np.ptp(y) > 1.05 * np.ptp(x):
        x, y = y, x
    return np.asarray((-x if x[0] > 0 else x) + 1j * (-y if y[0] > 0 else y))
