"""Graphs in which to count the paths from the first vertex to the last."""

from itertools import combinations
from random import Random
from typing import NamedTuple

import symcount


class Graph(NamedTuple):
    size: int
    edges: list[tuple[int, int]]

    def paths(self) -> symcount.Paths:
        return symcount.Paths(self.edges, 0, self.size - 1, vertices=range(self.size))


def grid(side: int) -> Graph:
    """With `side` vertices a side, row by row, so that the ends are opposite corners."""
    size = side * side
    across = [(v, v + 1) for v in range(size) if (v + 1) % side]
    down = [(v, v + side) for v in range(size - side)]
    return Graph(size, sorted(across + down))


def complete(size: int) -> Graph:
    return Graph(size, list(combinations(range(size), 2)))


def random_graph(size: int, density: float = 0.5) -> Graph:
    """Each edge is there with this probability. The size is the seed."""
    rng = Random(size)
    return Graph(size, [edge for edge in complete(size).edges if rng.random() < density])
