"""Orders the rows and columns of a matrix so that its blocks and bands show.

Idea: number the lines breadth first from a far end, one block after another. Then move each line
to the mean place of its entries, rows and columns in turn. In a matrix that is mostly full, it is
the zeros that are gathered. The given order stays unless the new one is much tighter.

Cost: linear in the entries for each round; large matrices get fewer rounds.
Source: the numbering of Cuthill and McKee, and the barycentre heuristic.

>>> rows, columns = np.array([[0, 0, 1, 1, 2, 2, 3, 3], [0, 2, 1, 3, 0, 2, 1, 3]])
>>> [order.tolist() for order in seriate(rows, columns, 4, 4)]
[[2, 0, 3, 1], [0, 2, 1, 3]]
"""

import networkx as nx
import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]

_WORK = 20_000_000
"""Entries, over all rounds."""
_MOST_ROUNDS = 200
_MUCH_TIGHTER = 0.6


def seriate(rows: Indices, columns: Indices, height: int, width: int) -> tuple[Indices, Indices]:
    """From the places of the entries, the rows and the columns in the order to draw them."""
    if 2 * len(rows) > height * width:
        zeros = np.ones((height, width), bool)
        zeros[rows, columns] = False
        rows, columns = zeros.nonzero()
    if len(rows):
        down, across = _breadth_first(rows, columns, height, width)
        for _ in range(min(_WORK // (len(rows) + height + width), _MOST_ROUNDS)):
            down = _by_mean(rows, across[columns], down)
            across = _by_mean(columns, down[rows], across)
        if _spread(down[rows], across[columns]) < _MUCH_TIGHTER * _spread(rows, columns):
            return down.argsort(), across.argsort()
    return np.arange(height), np.arange(width)


def _breadth_first(
    rows: Indices, columns: Indices, height: int, width: int
) -> tuple[Indices, Indices]:
    """The place of each row and each column. Empty lines come last."""
    graph = nx.Graph(zip(rows.tolist(), (columns + height).tolist(), strict=True))
    lines: list[int] = []
    for block in nx.connected_components(graph):
        *_, far_end = nx.single_source_shortest_path_length(graph, min(block))
        lines += nx.single_source_shortest_path_length(graph, far_end)
    place = np.full(height + width, len(lines))
    place[lines] = np.arange(len(lines))
    down, across = (_ranks(side.argsort(kind="stable")) for side in np.split(place, [height]))
    return down, across


def _by_mean(lines: Indices, along: Indices, places: Indices) -> Indices:
    """New places for the lines, by where their entries are along them."""
    entries = np.bincount(lines, minlength=len(places))
    means = np.bincount(lines, along, len(places)) / np.maximum(entries, 1)
    return _ranks(np.lexsort((places, means, entries == 0)))


def _ranks(order: Indices) -> Indices:
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    return ranks


def _spread(rows: Indices, columns: Indices) -> float:
    """How far entries are from the middles of their lines, as a share of the whole."""
    total = 0.0
    for lines, along in ((rows, columns), (columns, rows)):
        middles = np.bincount(lines, along) / np.maximum(np.bincount(lines), 1)
        total += float(np.abs(along - middles[lines]).mean() / (along.max() + 1))
    return total
