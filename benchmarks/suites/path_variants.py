"""Paths with a free end or a limit on cost, and paths along a long chain of triangles.

The free end starts in a corner of a grid. Under a limit, paths join opposite corners, an edge costs
1 to 99 at random, and a path may cost as much as its fewest edges would at 60 each.
"""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.graphs import Graph, grid
from benchmarks.harness import Instance
from benchmarks.programs import ours
from symcount import Paths

TITLE = "Free ends, costs and long chains"
PLOT = None
PROGRAMS = [ours("default"), ours("backtrack", engine="backtrack")]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    sides = (4,) if quick else (5, 8, 11)
    for side in sides:
        yield Instance("free end", f"{side} x {side}", Paths(grid(side).edges, 0), side)
    for side in sides:
        edges, rng = grid(side).edges, Random(side)
        costs = [rng.randint(1, 99) for _ in edges]
        paths = Paths(edges, 0, side * side - 1, costs=costs, max_cost=120 * (side - 1))
        yield Instance("limited cost", f"{side} x {side}", paths, side)
    for links in (5,) if quick else (20, 33_333):
        edges = [(v, v + 1) for v in range(2 * links)] + [(2 * k, 2 * k + 2) for k in range(links)]
        yield Instance(
            "triangles", f"{3 * links:,} edges", Graph(2 * links + 1, edges).paths(), links
        )
