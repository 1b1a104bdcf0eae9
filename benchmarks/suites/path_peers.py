"""Paths from corner to corner of a square grid, beside Graphillion with its best edge order.

Graphillion builds a diagram and then counts its sets. Its time does not include setting up the
graph, whereas that of symcount includes finding an order. Both use all cores. Graphillion's time
about triples with each step in size, so it goes past 13 x 13 only with a longer `--timeout`.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.graphs import Graph, grid
from benchmarks.harness import Instance, Program, Timed
from benchmarks.programs import ours

TITLE = "Grid paths beside Graphillion"
PLOT = Plot(sizes="vertices a side")
TIMEOUT = 30
GRAPHILLION_NEEDS = {14: 100, 15: 300, 16: 1000}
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
    for side in (4,) if quick else (8, *range(10, 17)):
        needs = {"Graphillion": GRAPHILLION_NEEDS.get(side, 0)}
        yield Instance("grid", f"{side} x {side}", grid(side), side, needs=needs)
