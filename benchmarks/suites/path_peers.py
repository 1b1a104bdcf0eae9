"""Paths from corner to corner of a square grid, beside Graphillion with its best edge order.

Graphillion builds a diagram and then counts its sets. Its time does not include setting up the
graph, whereas that of symcount includes finding an order.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.graphs import Graph, grid
from benchmarks.harness import Instance, Program, Timed
from benchmarks.programs import ours

TIMEOUT = 15
FASTEST_TRAVERSAL = "as-is"


def _symcount(graph: Graph) -> Timed:
    return ours("symcount").set_up(graph.paths())


def _graphillion(graph: Graph) -> Timed:
    from graphillion import GraphSet, Universe

    Universe.set_universe(graph.edges, traversal=FASTEST_TRAVERSAL)
    return lambda: int(GraphSet.paths(0, graph.size - 1).len())


PROGRAMS = [
    Program("symcount", _symcount),
    Program("Graphillion", _graphillion, package="graphillion"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for side in (4,) if quick else range(8, 12):
        yield Instance("grid", f"{side} x {side}", grid(side))
