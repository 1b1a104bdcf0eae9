"""Paths between two vertices: the planner's choice beside engines by name.

The families are those in the tables of Saitoh, Kawahara, Yoshinaka, Suzuki and Minato, "Path
Enumeration Algorithms Using ZDD and Their Performance Evaluations": square grids from corner to
corner, complete graphs, and random graphs with p = 0.5, of which there is one a size here.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.graphs import complete, grid, random_graph
from benchmarks.harness import Instance
from benchmarks.programs import ours

TITLE = "Paths by each engine"
PLOT = Plot(sizes={"grid": "vertices a side", "complete": "vertices", "random": "vertices"})
TIMEOUT = 3
ENGINES = ("simpath", "mate-zdd", "backtrack")
PROGRAMS = [ours("default"), *(ours(engine, engine=engine) for engine in ENGINES)]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for side in (4,) if quick else (8, 9, 10, 12):
        yield Instance("grid", f"{side} x {side}", grid(side).paths(), side)
    for size in (6,) if quick else (11, 13, 15):
        yield Instance("complete", f"n = {size}", complete(size).paths(), size)
    for size in (8,) if quick else range(15, 18):
        yield Instance("random", f"n = {size}", random_graph(size).paths(), size)
